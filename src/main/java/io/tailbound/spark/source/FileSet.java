package io.tailbound.spark.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.spark.SparkFiles;
import io.tailbound.spark.SparkFiles.Entry;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The data files at a path or glob. Spark passes over some files in silence, such as empty ones and
 * those in a subfolder, so they are listed here first.
 */
final class FileSet {
  private static final Pattern PARQUET = extension("parquet|parq|pq");
  private static final Pattern CSV = extension("(csv|tsv|tab|psv)(\\.gz)?");
  private static final Pattern UNREADABLE =
      extension("jsonl?|orc|avro|feather|arrow|np[yz]|xls[xmb]?|ods|zip|bz2|xz|zst|lz4|7z");

  /** What people and tools leave beside a table. */
  private static final Pattern NOTE =
      Pattern.compile(
          "(?i).*\\.(md|json|ya?ml|html|log|pdf|png|ini|db)|(readme|license|~\\$).*|.*\\$folder\\$");

  private static final Pattern PARTITION_FOLDERS = Pattern.compile("(/[^/=]+=[^/]*)*+/[^/]*$");

  private final SparkFiles storage;
  private final String path;
  private final List<Entry> roots;
  private final boolean glob;
  private final List<Entry> files = new ArrayList<>();
  private boolean holdsNotes;

  /** Lists the files. Refuses a path with none, or with one that shows the table is incomplete. */
  FileSet(SparkFiles storage, String path) {
    this.storage = storage;
    this.path = path;
    Optional<Entry> exact = storage.find(path);
    glob = exact.isEmpty();
    roots = exact.map(List::of).orElseGet(() -> matches(storage, path));
    if (roots.isEmpty()) {
      throw refusal(path, "no such file or folder. Check scenarios.path.");
    }
    for (Entry root : roots) {
      if (root.folder()) {
        addFolder(root);
      } else if (glob && NOTE.matcher(root.name()).matches()) {
        holdsNotes = true;
      } else {
        addFile(root);
      }
    }
    if (files.isEmpty()) {
      throw refusal(path, "it holds no Parquet or CSV file. Check scenarios.path.");
    }
  }

  /** A location with the characters of a glob made plain. */
  static String literal(String location) {
    return location.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }

  /** The text of a URI with its percent escapes undone. */
  static String unescaped(String text) {
    String escaped = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(escaped, StandardCharsets.UTF_8);
  }

  List<Entry> files() {
    return files;
  }

  /** Whether there is just one file, with no partition folders to give it columns. */
  boolean isOneFile() {
    return files.size() == 1 && (roots.equals(files) || !files.get(0).location().contains("="));
  }

  /** The folders in which the log of a table that owns these files would be. */
  List<String> tableFolders() {
    return files.stream()
        .map(file -> PARTITION_FOLDERS.matcher(file.location()))
        .map(folders -> folders.find() ? folders.replaceFirst("") : ".")
        .distinct()
        .toList();
  }

  /** Whether the files are Parquet. Otherwise they are CSV. */
  boolean isParquet() {
    Optional<Entry> parquet = first(PARQUET);
    Optional<Entry> csv = first(CSV);
    if (parquet.isPresent() && csv.isPresent()) {
      throw refusal(
          path,
          "it holds both %s and %s. Name one file, or use a glob such as *.parquet."
              .formatted(parquet.get().name(), csv.get().name()));
    }
    if (parquet.isPresent() || csv.isPresent()) {
      return parquet.isPresent();
    }
    byte[] magic = storage.head(files.get(0).location(), "PAR1".length());
    return new String(magic, StandardCharsets.ISO_8859_1).equals("PAR1");
  }

  /** Has Spark read just these files, with the columns of their partition folders. */
  Dataset<Row> load(DataFrameReader reader) {
    reader.options(Plans.STRICT);
    if ((glob || holdsNotes) && tableFolders().size() == 1) {
      reader.option("basePath", tableFolders().get(0) + "/");
    }
    List<Entry> given = holdsNotes ? files : roots;
    return reader.load(given.stream().map(e -> literal(e.location())).toArray(String[]::new));
  }

  private static List<Entry> matches(SparkFiles storage, String pattern) {
    boolean isGlob = !literal(pattern).equals(pattern);
    return isGlob ? storage.glob(pattern).stream().filter(e -> !isHidden(e)).toList() : List.of();
  }

  private void addFolder(Entry folder) {
    List<Entry> entries = storage.list(folder.location());
    if (has(entries, "_temporary") && !has(entries, "_SUCCESS")) {
      throw refusal(
          folder.location(),
          "it holds _temporary, so a job is still writing it or has failed. Wait, or write it again.");
    }
    for (Entry entry : entries) {
      if (isHidden(entry)) {
        continue;
      }
      if (entry.folder()) {
        addSubfolder(entry);
      } else if (NOTE.matcher(entry.name()).matches()) {
        holdsNotes = true;
      } else {
        addFile(entry);
      }
    }
  }

  private void addSubfolder(Entry folder) {
    if (!folder.name().contains("=")) {
      throw refusal(
          path,
          ("it holds the folder '%s', which is not a partition such as year=2030. Use a glob, such"
                  + " as *.parquet or */*.parquet, to say which files are meant.")
              .formatted(folder.name()));
    }
    addFolder(folder);
  }

  private void addFile(Entry file) {
    if (file.bytes() == 0) {
      throw refusal(file.location(), "the file is empty. Write it again, or move it away.");
    }
    if (file.name().endsWith("._COPYING_")) {
      throw refusal(file.location(), "the file is still being copied. Wait, or copy it again.");
    }
    if (UNREADABLE.matcher(file.name()).matches()) {
      throw refusal(
          file.location(),
          "this kind of file is not read. Save it as Parquet, CSV or gzipped CSV.");
    }
    files.add(file);
  }

  private Optional<Entry> first(Pattern name) {
    return files.stream().filter(file -> name.matcher(file.name()).matches()).findFirst();
  }

  private static boolean has(List<Entry> entries, String name) {
    return entries.stream().anyMatch(entry -> entry.name().equals(name));
  }

  private static boolean isHidden(Entry entry) {
    String name = entry.name();
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  private static Pattern extension(String choices) {
    return Pattern.compile("(?is).*\\.(" + choices + ")");
  }

  private static InputException refusal(String location, String reason) {
    return new InputException(Credentials.hide(location) + ": " + reason);
  }
}
