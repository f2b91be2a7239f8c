package io.tailbound.engine.spark;

import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import io.tailbound.storage.Store;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Files that only a Connect server can reach, seen through Spark's binary file reader. It cannot
 * write, and does not see empty folders or names that start with a dot or an underscore.
 */
final class ServerStore implements Store {
  private final SparkSession spark;

  ServerStore(SparkSession spark) {
    this.spark = spark;
  }

  @Override
  public Optional<FileEntry> find(String location) throws IOException {
    List<FileEntry> files = glob(Storage.literal(location));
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
    List<FileEntry> files = glob(Storage.literal(folder));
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
    return List.copyOf(children.values());
  }

  /** The files that match, and those in the folders that match. */
  @Override
  public List<FileEntry> glob(String pattern) throws IOException {
    try {
      return files(pattern)
          .selectExpr("path", "length", "unix_millis(modificationTime)")
          .collectAsList()
          .stream()
          .map(row -> new FileEntry(row.getString(0), false, row.getLong(1), row.getLong(2)))
          .toList();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      if (String.valueOf(e.getMessage()).contains("PATH_NOT_FOUND")) {
        return List.of();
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
    if (contents.isEmpty()) {
      throw new FileNotFoundException(location);
    }
    return new ByteArrayInputStream((byte[]) contents.get(0).get(0));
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
