package io.tailbound.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * A disk that is changed as Hadoop changes an object store: one file at a time, with a rename as a
 * copy and a delete. Each request is numbered, and the chosen ones fail.
 */
final class ObjectStore implements Store {
  private final Store disk = new LocalStore();
  private final IntPredicate fails;
  private int requests;

  ObjectStore(IntPredicate fails) {
    this.fails = fails;
  }

  /** How many requests were made, so that a test knows when it has broken each of them. */
  int requests() {
    return requests;
  }

  @Override
  public Optional<FileEntry> find(String location) throws IOException {
    return request().find(location);
  }

  @Override
  public List<FileEntry> list(String folder) throws IOException {
    return request().list(folder);
  }

  @Override
  public List<FileEntry> glob(String pattern) throws IOException {
    return request().glob(pattern);
  }

  @Override
  public InputStream open(String location) throws IOException {
    return request().open(location);
  }

  @Override
  public OutputStream create(String location) throws IOException {
    return request().create(location);
  }

  @Override
  public void makeFolder(String location) throws IOException {
    request().makeFolder(location);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    request();
    Files.deleteIfExists(Path.of(to)); // As in Hadoop, this fails on a folder that holds anything.
    for (Path file : tree(from)) {
      request();
      Files.copy(file, Path.of(to).resolve(Path.of(from).relativize(file)));
    }
    delete(from);
  }

  @Override
  public void delete(String location) throws IOException {
    for (Path file : tree(location).stream().sorted(Comparator.reverseOrder()).toList()) {
      request().delete(file.toString());
    }
  }

  private Store request() throws IOException {
    if (fails.test(requests++)) {
      throw new IOException("broken");
    }
    return disk;
  }

  private static List<Path> tree(String location) throws IOException {
    if (!Files.exists(Path.of(location))) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(Path.of(location))) {
      return files.sorted().toList();
    }
  }
}
