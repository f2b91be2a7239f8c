package io.tailbound.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Files on any Hadoop file system. */
final class HadoopStore implements Store {
  private final Configuration configuration;

  HadoopStore(Configuration configuration) {
    this.configuration = configuration;
  }

  Configuration configuration() {
    return configuration;
  }

  /** Whether a path with no scheme means this machine's disk. */
  boolean defaultsToLocal() {
    return "file".equals(FileSystem.getDefaultUri(configuration).getScheme());
  }

  @Override
  public Optional<FileEntry> find(String location) throws IOException {
    try {
      return Optional.of(entry(system(location).getFileStatus(new Path(location))));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<FileEntry> list(String folder) throws IOException {
    return entries(system(folder).listStatus(new Path(folder)));
  }

  @Override
  public List<FileEntry> glob(String pattern) throws IOException {
    return glob(system(pattern), pattern);
  }

  /** Passes by Hadoop's cache of file systems, whose question for the user fails on Java 25. */
  static List<FileEntry> globOnDisk(String pattern) throws IOException {
    try (RawLocalFileSystem disk = new Disk()) {
      disk.initialize(URI.create("file:///"), new Configuration(false));
      return glob(disk, pattern);
    }
  }

  /** Hadoop's own disk passes over any file that it cannot look at. */
  private static final class Disk extends RawLocalFileSystem {
    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
      FileEntry file =
          LocalStore.listed(pathToFile(path).getPath())
              .orElseThrow(() -> new FileNotFoundException(path.toString()));
      return new FileStatus(
          file.bytes(), file.folder(), 1, 0, file.modified(), makeQualified(path));
    }
  }

  private static List<FileEntry> glob(FileSystem system, String pattern) throws IOException {
    FileStatus[] matches = system.globStatus(new Path(pattern));
    return matches == null ? List.of() : entries(matches);
  }

  @Override
  public InputStream open(String location) throws IOException {
    return system(location).open(new Path(location));
  }

  @Override
  public OutputStream create(String location) throws IOException {
    return system(location).create(new Path(location), false);
  }

  @Override
  public void makeFolder(String location) throws IOException {
    if (!system(location).mkdirs(new Path(location))) {
      throw new IOException("the folder could not be made");
    }
  }

  @Override
  public void rename(String from, String to) throws IOException {
    FileSystem system = system(from);
    Path source = new Path(from);
    Path target = new Path(to);
    // Hadoop's rename fails if the target exists, so the target is deleted first.
    if (system.exists(target) && system.exists(source)) {
      system.delete(target, false);
    }
    if (!system.rename(source, target)) {
      throw new IOException("the file system refused to rename " + source.getName());
    }
  }

  @Override
  public void delete(String location) throws IOException {
    FileSystem system = system(location);
    if (!system.delete(new Path(location), true) && system.exists(new Path(location))) {
      throw new IOException("the file system refused to delete it");
    }
  }

  private FileSystem system(String location) throws IOException {
    return new Path(location).getFileSystem(configuration);
  }

  private static List<FileEntry> entries(FileStatus[] statuses) {
    return Arrays.stream(statuses).map(HadoopStore::entry).toList();
  }

  private static FileEntry entry(FileStatus status) {
    return new FileEntry(
        status.getPath().toString(),
        status.isDirectory(),
        status.getLen(),
        status.getModificationTime());
  }
}
