package io.tailbound.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Files on this machine, or mounted on it, through java.nio. Hadoop's local file system would leave
 * a checksum file beside each of ours, and start a process to set each one's permissions.
 */
final class LocalStore implements Store {
  private static final Pattern SCHEME = Pattern.compile("^(?i:file|dbfs):(//(localhost)?(?=/))?");

  @Override
  public Optional<FileEntry> find(String location) throws IOException {
    return entry(location);
  }

  @Override
  public List<FileEntry> list(String folder) throws IOException {
    List<FileEntry> entries = new ArrayList<>();
    try (Stream<Path> children = Files.list(path(folder))) {
      for (Path child : children.toList()) {
        listed(Storage.child(folder, String.valueOf(child.getFileName()))).ifPresent(entries::add);
      }
    }
    return entries;
  }

  /**
   * A link to nothing, or a file that cannot be looked at, is listed as empty. A table is then
   * refused if it is among the parts, and not read without it.
   */
  static Optional<FileEntry> listed(String location) {
    Optional<FileEntry> empty = Optional.of(new FileEntry(location, false, 0, 0));
    try {
      return entry(location).or(() -> empty.filter(link -> Files.isSymbolicLink(path(location))));
    } catch (IOException unseen) {
      return empty;
    }
  }

  /** Files.exists would also call a file absent if it is forbidden, or if its disk fails. */
  private static Optional<FileEntry> entry(String location) throws IOException {
    try {
      BasicFileAttributes file = Files.readAttributes(path(location), BasicFileAttributes.class);
      return Optional.of(
          new FileEntry(
              location, file.isDirectory(), file.size(), file.lastModifiedTime().toMillis()));
    } catch (IOException e) {
      if (e instanceof AccessDeniedException || StorageFaults.mayPass(e)) {
        throw e;
      }
      // Systems have many words for a path that names nothing, such as one below a file.
      return Optional.empty();
    }
  }

  /** Hadoop matches the pattern, so that a glob chooses the same files here as in Spark. */
  @Override
  public List<FileEntry> glob(String pattern) throws IOException {
    return HadoopStore.globOnDisk("file:" + path(pattern).toAbsolutePath());
  }

  @Override
  public InputStream open(String location) throws IOException {
    return Files.newInputStream(path(location));
  }

  @Override
  public OutputStream create(String location) throws IOException {
    return Files.newOutputStream(path(location), StandardOpenOption.CREATE_NEW);
  }

  @Override
  public void makeFolder(String location) throws IOException {
    Path path = path(location);
    if (!Files.isDirectory(path)) { // createDirectories refuses a link to a folder
      Files.createDirectories(path);
    }
  }

  @Override
  public void rename(String from, String to) throws IOException {
    Files.move(path(from), path(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String location) throws IOException {
    Path root = path(location);
    if (Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
      try (Stream<Path> tree = Files.walk(root)) {
        for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(path);
        }
      }
    }
  }

  static Path path(String location) {
    return Path.of(SCHEME.matcher(location).replaceFirst(""));
  }
}
