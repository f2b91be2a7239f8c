package io.tailbound.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The data files at a path or glob. Spark passes over some files in silence, such as empty ones and
 * those in a subfolder, so they are listed here first.
 */
public final class FileSet {
  private static final Pattern UNREADABLE =
      Pattern.compile(
          "(?is).*\\.(jsonl?|orc|avro|feather|arrow|np[yz]|xlsb?|ods|zip|bz2|xz|zst|lz4|7z)");

  /** Notes that people and tools leave beside a table, such as a README. They are passed over. */
  private static final Pattern NOTE =
      Pattern.compile(
          "(?i).*\\.(md|json|ya?ml|html|log|pdf|png|ini|db)|(readme|license|~\\$).*|.*\\$folder\\$");

  private static final Pattern SPELT_OUT = Pattern.compile("(^|[/{,])(\\.|lost\\+found)|\\{[^}]*/");

  private static final Pattern PARTITION_FOLDERS = Pattern.compile("(/[^/=]+=[^/]*)*+/[^/]*$");

  private static final Pattern PARTITION_FOLDER = Pattern.compile("/([^/=]+)=[^/]*(?=/)");

  /**
   * The extensions that a file's name loses when it names a line. Other dots are part of a name.
   */
  public static final String EXTENSIONS =
      "(?i)(?<=.)(\\.(csv|tsv|tab|psv|txt|dat|xls[xm]|parquet|parq|pq|gz|gzip|snappy|zstd))+$";

  private final Storage storage;
  private final String path;
  private final List<FileEntry> roots;
  private final boolean glob;
  private final List<FileEntry> files = new ArrayList<>();
  private final FileFormat format;
  private final TableListing listing;
  private final List<String> unfinishedWrites;
  private boolean passesOverFiles;
  private boolean holdsUncommitted;

  /** Lists the files. Refuses a path with none, or with one that shows the table is incomplete. */
  public FileSet(Storage storage, String path) {
    this.storage = storage;
    this.path = path;
    Optional<FileEntry> exact = storage.find(path);
    glob = exact.isEmpty();
    roots = exact.map(List::of).orElseGet(() -> matches(storage, path));
    if (roots.isEmpty()) {
      throw refusal(path, "no such file or folder. Check scenarios.path.");
    }
    listing = new TableListing(storage, roots, glob);
    for (FileEntry root : roots) {
      if (root.folder()) {
        addFolder(root);
      } else if (glob && NOTE.matcher(root.name()).matches()) {
        passesOverFiles = true;
      } else {
        addFile(root);
      }
    }
    unfinishedWrites = listing.unfinishedWrites(name());
    if (files.isEmpty() && holdsUncommitted) {
      throw refusal(
          path,
          "it holds no committed data, only parts of a Databricks write that is unfinished or was"
              + " overwritten. Wait, or write it again.");
    }
    if (files.isEmpty()) {
      throw refusal(path, "it holds no Parquet, CSV or Excel file. Check scenarios.path.");
    }
    format = FileFormat.of(name(), files, storage);
    if (format == FileFormat.XLSX
        && !isOneFile()
        && !partitionColumns(files.stream().map(FileEntry::location).toList()).isEmpty()) {
      throw refusal(
          path,
          "workbooks are not read from partition folders such as year=2030. Put them in one folder.");
    }
    if (isStreamOutput() && (glob || passesOverFiles || format != FileFormat.PARQUET)) {
      throw refusal(
          path,
          "a streaming job wrote it, and only _spark_metadata says which parts are committed. Name"
              + " a folder that holds just its Parquet, or copy the table with Spark.");
    }
    if (format == FileFormat.PARQUET) {
      TableLogs.requireNone(name(), tableFolders(), storage);
    }
  }

  /** The columns that folders such as year=2030 give to the files below them. */
  public static Map<String, RawColumn.Kind> partitionColumns(List<String> files) {
    Map<String, RawColumn.Kind> kinds = new HashMap<>();
    for (String file : files) {
      Matcher folder = PARTITION_FOLDER.matcher(file);
      while (folder.find()) {
        // The folder's name escapes the column's, and the URI escapes the folder's once more.
        kinds.put(unescaped(unescaped(folder.group(1))), RawColumn.Kind.PARTITION);
      }
    }
    return kinds;
  }

  /** The name of the file at a location, less its extensions. */
  public static String stem(String location) {
    return Names.clean(
        location.substring(location.lastIndexOf('/') + 1).replaceFirst(EXTENSIONS, ""));
  }

  /** The text of a URI with its percent escapes undone. */
  public static String unescaped(String text) {
    String escaped = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(escaped, StandardCharsets.UTF_8);
  }

  /** Names the table in a message, with no credentials. */
  public String name() {
    return Credentials.hide(path);
  }

  /** Tells the user of any parts that are left out since their write did not finish. */
  public void warnOfUnfinishedWrites(ReadLog log) {
    if (!unfinishedWrites.isEmpty()) {
      log.warn(
          "%s: only committed parts are read. Those of the unfinished write %s are left out."
              .formatted(name(), String.join(", ", unfinishedWrites)));
    }
  }

  /** Whether it must be read by Spark, which then takes the parts that the stream's log lists. */
  public boolean isStreamOutput() {
    return listing.holdsStreamLog();
  }

  public FileFormat format() {
    return format;
  }

  public List<FileEntry> files() {
    return files;
  }

  /** Whether there is just one file, with no partition folders to give it columns. */
  public boolean isOneFile() {
    return files.size() == 1 && (roots.equals(files) || !files.get(0).location().contains("="));
  }

  /** The folders that hold the files, above any partition folders. */
  private List<String> tableFolders() {
    return files.stream()
        .map(file -> PARTITION_FOLDERS.matcher(file.location()))
        .map(folders -> folders.find() ? folders.replaceFirst("") : ".")
        .distinct()
        .toList();
  }

  /** The fewest files and folders that hold all the data and nothing that is passed over. */
  public List<FileEntry> roots() {
    return passesOverFiles ? files : roots;
  }

  /** The folder above the partition folders, where the {@link #roots} may lie below it. */
  public Optional<String> baseFolder() {
    List<String> folders = glob || passesOverFiles ? tableFolders() : List.of();
    return folders.size() == 1 ? Optional.of(folders.get(0) + "/") : Optional.empty();
  }

  private static List<FileEntry> matches(Storage storage, String pattern) {
    boolean isGlob = !Storage.literal(pattern).equals(pattern);
    return isGlob
        ? storage.glob(pattern).stream()
            .filter(entry -> !TableListing.isHidden(entry) && !inHiddenFolder(entry, pattern))
            .toList()
        : List.of();
  }

  /**
   * As in a shell, a wildcard does not match a folder that starts with a dot. Such a folder holds
   * an editor's copies, or the parts of a write that is under way. Nor does it match a disk's
   * lost+found. A pattern that names such a folder, or whose braces span a slash, is left alone.
   */
  private static boolean inHiddenFolder(FileEntry match, String pattern) {
    String wild = pattern.replaceFirst("^[^*?\\[{]*/", "").replaceFirst("/+$", "");
    if (SPELT_OUT.matcher(wild).find()) {
      return false;
    }
    List<String> names = List.of(match.location().split("/", -1));
    int steps = Math.min(names.size(), wild.split("/", -1).length);
    return names.subList(names.size() - steps, names.size()).stream()
        .anyMatch(name -> name.startsWith(".") || name.equals("lost+found"));
  }

  private void addFolder(FileEntry folder) {
    for (FileEntry entry : listing.entries(folder)) {
      if (TableListing.isHidden(entry)) {
        continue;
      }
      if (entry.folder()) {
        addSubfolder(entry);
      } else if (NOTE.matcher(entry.name()).matches()) {
        passesOverFiles = true;
      } else {
        addFile(entry);
      }
    }
  }

  private void addSubfolder(FileEntry folder) {
    if (!folder.name().contains("=")) {
      throw refusal(
          path,
          ("it holds the folder '%s', which is not a partition such as year=2030. Use a glob, such"
                  + " as *.parquet or */*.parquet, to say which files are meant.")
              .formatted(folder.name()));
    }
    addFolder(folder);
  }

  private void addFile(FileEntry file) {
    if (!listing.isCommitted(file)) {
      holdsUncommitted = true;
      passesOverFiles = true;
      return;
    }
    if (file.bytes() == 0) {
      // A file that cannot be looked at is listed as empty, with no time. Asking for it shows why.
      boolean gone = file.modified() == 0 && !storage.exists(file.location());
      String fault = gone ? "it is a link to nothing" : "the file is empty";
      throw refusal(file.location(), fault + ". Write it again, or move it away.");
    }
    if (file.name().endsWith("._COPYING_")) {
      throw refusal(file.location(), "the file is still being copied. Wait, or copy it again.");
    }
    if (UNREADABLE.matcher(file.name()).matches()) {
      throw refusal(
          file.location(),
          "this kind of file is not read. Save it as Parquet, CSV, gzipped CSV or .xlsx.");
    }
    files.add(file);
  }

  private static InputException refusal(String location, String reason) {
    return new InputException(Credentials.hide(location) + ": " + reason);
  }
}
