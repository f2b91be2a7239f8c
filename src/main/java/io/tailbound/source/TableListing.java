package io.tailbound.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The folders of a table, and what their writers left in them. It refuses a table that is half
 * written, and tells which files are committed. The folders of one depth are listed side by side.
 */
final class TableListing {
  /** Where Spark works when it overwrites only some partitions. */
  private static final String SPARK_STAGING = ".spark-staging-";

  /** Where a job works, with Hadoop's committers, with S3's, or in that case. */
  private static final Pattern WORK_FOLDER =
      Pattern.compile("_temporary|__magic.*|" + Pattern.quote(SPARK_STAGING) + ".*");

  private final Storage storage;
  private final Map<String, Folder> folders = new HashMap<>();
  private final Set<String> unfinishedWrites = new TreeSet<>();

  private record Folder(List<FileEntry> entries, Commits commits) {}

  /**
   * Lists the folders among the roots, with their partitions, and the folders that the roots lie in
   * where a marker there could speak of them.
   */
  TableListing(Storage storage, List<FileEntry> roots, boolean glob) {
    this.storage = storage;
    Set<String> above = new LinkedHashSet<>();
    for (FileEntry root : roots) {
      boolean marked = !root.folder() && (glob || Commits.writeOf(root.name()).isPresent());
      if (marked || (glob && isPartition(root))) {
        above.addAll(foldersUpToTheTable(root.location()));
      }
    }
    list(List.copyOf(above));
    List<FileEntry> level = roots.stream().filter(FileEntry::folder).toList();
    while (!level.isEmpty()) {
      list(level.stream().map(FileEntry::location).toList());
      level =
          level.stream()
              .flatMap(folder -> entries(folder).stream())
              .filter(TableListing::isPartition)
              .toList();
    }
    folders.forEach((location, folder) -> requireNoWriteUnderWay(location, folder.entries()));
    if (!glob) {
      roots.stream().filter(TableListing::isPartition).forEach(this::requireNoWriteAbove);
    }
  }

  /** A partition that is named by itself is written from its table's folder. */
  private void requireNoWriteAbove(FileEntry partition) {
    for (String location : foldersUpToTheTable(partition.location())) {
      String below = partition.location().replaceFirst("^" + Pattern.quote(location), "");
      requireNoWriteUnderWay(
          location,
          listIfAllowed(location).stream().filter(entry -> mayConcern(entry, below)).toList());
    }
  }

  /** Spark's staging folder holds just the partitions that it is to replace. */
  private boolean mayConcern(FileEntry entry, String partition) {
    return !entry.name().startsWith(SPARK_STAGING)
        || storage.exists(Storage.child(entry.location(), partition));
  }

  /** A user may have rights to a partition, and to nothing above it. */
  private List<FileEntry> listIfAllowed(String location) {
    try {
      return storage.list(location);
    } catch (InputException denied) {
      return List.of();
    }
  }

  private void requireNoWriteUnderWay(String location, List<FileEntry> entries) {
    requireNoJobUnderWay(location, entries);
    requireNoSwapUnderWay(location, entries);
  }

  static boolean isHidden(FileEntry entry) {
    String name = entry.name();
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  /** What a root folder, or a partition below one, holds. */
  List<FileEntry> entries(FileEntry folder) {
    return folder(folder.location()).map(Folder::entries).orElseThrow();
  }

  /**
   * Whether a streaming job wrote here. Its log says which parts count, and only Spark reads it.
   */
  boolean holdsStreamLog() {
    return folders.values().stream()
        .flatMap(folder -> folder.entries().stream())
        .anyMatch(entry -> entry.name().equals("_spark_metadata"));
  }

  /** Whether a file is part of the table, and not of a failed write or an overwritten one. */
  boolean isCommitted(FileEntry file) {
    Optional<Commits> commits = folder(parent(file.location())).map(Folder::commits);
    if (commits.filter(markers -> markers.isUnfinished(file.name())).isPresent()) {
      unfinishedWrites.add(Commits.writeOf(file.name()).orElseThrow());
    }
    return commits.map(markers -> markers.counts(file.name())).orElse(true);
  }

  /**
   * The ids of the unfinished writes among the files that were asked about. Databricks commits one
   * folder at a time, so a write that is finished in some and not in others is refused.
   */
  List<String> unfinishedWrites(String table) {
    Set<String> finished = new HashSet<>();
    folders.values().forEach(folder -> finished.addAll(folder.commits().finishedWrites()));
    for (String write : unfinishedWrites) {
      if (finished.contains(write)) {
        throw new InputException(
            "%s: the write %s is committed in some of its folders only. Wait, or write it again."
                .formatted(table, write));
      }
    }
    return List.copyOf(unfinishedWrites);
  }

  private void list(List<String> locations) {
    List<String> fresh = locations.stream().filter(each -> folder(each).isEmpty()).toList();
    List<Folder> listed =
        storage.forEach(
            fresh,
            location -> {
              List<FileEntry> entries = storage.list(location);
              return new Folder(entries, new Commits(storage, location, entries));
            });
    for (int i = 0; i < fresh.size(); i++) {
      folders.put(key(fresh.get(i)), listed.get(i));
      // A store may spell the folder in full in its entries, where the user did not.
      for (FileEntry entry : listed.get(i).entries().stream().limit(1).toList()) {
        folders.putIfAbsent(key(parent(entry.location())), listed.get(i));
      }
    }
  }

  /**
   * Hadoop's committers work in a hidden folder, move the parts out of it, and then write _SUCCESS.
   * A job that appends finds the _SUCCESS of an earlier one, which is older than its own parts.
   */
  private void requireNoJobUnderWay(String location, List<FileEntry> entries) {
    Optional<String> work =
        entries.stream().map(FileEntry::name).filter(WORK_FOLDER.asMatchPredicate()).findFirst();
    Optional<FileEntry> success =
        entries.stream().filter(entry -> entry.name().equals("_SUCCESS")).findFirst();
    if (work.isPresent() && (success.isEmpty() || newestPart(entries) > success.get().modified())) {
      throw new InputException(
          ("%s: it holds %s, so a job is still writing it or has failed. Wait, or write it again."
                  + " If the table is known to be whole, delete that folder.")
              .formatted(Credentials.hide(location), work.get()));
    }
  }

  /** The marker is no Parquet, but a glob such as part-* would never open it. */
  private static void requireNoSwapUnderWay(String location, List<FileEntry> entries) {
    if (entries.stream().anyMatch(e -> e.name().equals(ParquetFolder.INCOMPLETE))) {
      throw new InputException(
          "%s: it holds %s, so tailbound is still writing it or was killed. Wait, or write it again."
              .formatted(Credentials.hide(location), ParquetFolder.INCOMPLETE));
    }
  }

  private long newestPart(List<FileEntry> entries) {
    long newest = Long.MIN_VALUE;
    for (FileEntry entry : entries) {
      if (entry.folder()) {
        Optional<List<FileEntry>> below = folder(entry.location()).map(Folder::entries);
        newest = Math.max(newest, below.map(this::newestPart).orElse(newest));
      } else if (entry.name().startsWith("part-")) {
        newest = Math.max(newest, entry.modified());
      }
    }
    return newest;
  }

  private Optional<Folder> folder(String location) {
    return Optional.ofNullable(folders.get(key(location)));
  }

  private static boolean isPartition(FileEntry entry) {
    return entry.folder() && entry.name().contains("=") && !isHidden(entry);
  }

  private static List<String> foldersUpToTheTable(String location) {
    List<String> chain = new ArrayList<>(List.of(parent(location)));
    for (String last = chain.get(0); last.matches("(?s).*=[^/]*/"); last = parent(last)) {
      chain.add(parent(last));
    }
    return chain;
  }

  /** It ends in a slash, which a root such as s3a://bucket/ needs. */
  private static String parent(String location) {
    int slash = key(location).lastIndexOf('/');
    return slash < 0 ? "./" : location.substring(0, slash + 1);
  }

  private static String key(String folder) {
    return folder.replaceFirst("(?<=.)/+$", "");
  }
}
