package io.tailbound.engine.spark;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import io.tailbound.storage.Store;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Files that only a Connect server can reach. It cannot write. Spark's binary file reader sees
 * neither empty files nor names that start with an underscore, and those are what shows that a
 * table is half written. So folders are listed by {@link TaskFiles} where the server allows it.
 */
final class ServerStore implements Store {
  private final SparkSession spark;

  ServerStore(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public Optional<FileEntry> find(String location) throws IOException {
    List<FileEntry> files = shown(Storage.literal(location));
    if (files.isEmpty()) {
      return Optional.empty();
    }
    FileEntry first = files.get(0);
    FileEntry folder = new FileEntry(location, true, 0, first.modified());
    boolean isFile = files.size() == 1 && first.name().equals(folder.name());
    return Optional.of(
        isFile ? new FileEntry(location, false, first.bytes(), first.modified()) : folder);
  }

  @Override
  public List<FileEntry> list(String folder) throws IOException {
    List<FileEntry> entries = inTask(TaskFiles.Request.LIST, folder).entries();
    return entries.isEmpty() ? listByReader(folder) : entries;
  }

  @Override
  public List<FileEntry> glob(String pattern) throws IOException {
    List<FileEntry> entries = inTask(TaskFiles.Request.GLOB, pattern).entries();
    return entries.isEmpty() ? shown(pattern) : entries;
  }

  /** A relative path is left to the reader, since a task has another working folder. */
  private TaskFiles.Seen inTask(TaskFiles.Request request, String location) {
    return location.startsWith("/") || location.contains(":/")
        ? new SparkEngine(spark, null).run(1, new TaskFiles(request, location)).get(0)
        : new TaskFiles.Seen(new ArrayList<>(), new byte[0]);
  }

  /** What Spark's reader shows of a folder, and the markers that can be asked for by name. */
  List<FileEntry> listByReader(String folder) throws IOException {
    List<FileEntry> files = shown(Storage.literal(folder));
    Map<String, FileEntry> children = new LinkedHashMap<>();
    // The server makes the paths absolute, so the folder is found in them by its last parts.
    String tail = "/" + folder.replaceFirst("^\\w+:(//[^/]*)?|^(\\.\\.?/)+", "") + "/";
    tail = tail.replaceAll("/+", "/");
    for (FileEntry file : files) {
      int start = file.location().indexOf(tail);
      int end = start < 0 ? -1 : file.location().indexOf('/', start + tail.length());
      FileEntry child =
          end < 0 ? file : new FileEntry(file.location().substring(0, end), true, 0, 0);
      children.putIfAbsent(child.location(), child);
    }
    List<FileEntry> entries = new ArrayList<>(children.values());
    if (entries.stream().anyMatch(entry -> entry.name().contains("-tid-"))) {
      requireNoCommitMarkers(folder);
    }
    // The time of _SUCCESS cannot be seen this way, so it does not excuse a _temporary.
    if (holds(folder, "_temporary")) {
      entries.add(new FileEntry(Storage.child(folder, "_temporary"), true, 0, 0));
    }
    return entries;
  }

  /** Databricks' own reader shows only committed parts. Any other shows them all. */
  private void requireNoCommitMarkers(String folder) throws IOException {
    if (holds(folder, "_{started,committed}_*") && !isDatabricks()) {
      throw new InputException(
          Credentials.hide(folder)
              + ": Databricks wrote it, and this Connect server does not show which parts are"
              + " committed. Give the path in full, or run without Spark Connect.");
    }
  }

  private boolean isDatabricks() {
    // Only Databricks has this function.
    return spark.catalog().functionExists("current_version");
  }

  /** The reader shows nothing of a hidden name, but it fails on one that does not exist. */
  private boolean holds(String folder, String pattern) throws IOException {
    return matches(Storage.child(Storage.literal(folder), pattern)).isPresent();
  }

  /** The files that match, and those in the folders that match. */
  private List<FileEntry> shown(String pattern) throws IOException {
    return matches(pattern).orElse(List.of());
  }

  private Optional<List<FileEntry>> matches(String pattern) throws IOException {
    try {
      return Optional.of(
          files(pattern)
              .selectExpr("path", "length", "unix_millis(modificationTime)")
              .collectAsList()
              .stream()
              .map(row -> new FileEntry(row.getString(0), false, row.getLong(1), row.getLong(2)))
              .toList());
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      if (String.valueOf(e.getMessage()).contains("PATH_NOT_FOUND")) {
        return Optional.empty();
      }
      throw new IOException(e.getMessage(), e);
    }
  }

  @Override
  public InputStream open(String location) throws IOException {
    List<Row> contents;
    try {
      contents = files(Storage.literal(location)).select("content").takeAsList(1);
    } catch (Exception e) {
      throw new IOException(e.getMessage(), e);
    }
    // The reader has found the file, so if it shows none, the file is hidden or empty.
    return new ByteArrayInputStream(
        contents.isEmpty()
            ? inTask(TaskFiles.Request.READ, location).content()
            : (byte[]) contents.get(0).get(0));
  }

  @Override
  public OutputStream create(String location) throws IOException {
    throw readOnly();
  }

  @Override
  public void makeFolder(String location) throws IOException {
    throw readOnly();
  }

  @Override
  public void rename(String from, String to) throws IOException {
    throw readOnly();
  }

  @Override
  public void delete(String location) throws IOException {
    throw readOnly();
  }

  private Dataset<Row> files(String pattern) {
    return spark.read().format("binaryFile").option("recursiveFileLookup", true).load(pattern);
  }

  private static IOException readOnly() {
    return new IOException("a Spark Connect server cannot write single files");
  }
}
