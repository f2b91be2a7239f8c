package io.tailbound.spark;

import java.net.URI;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Spells a location so that it means the same from any folder. */
final class Locations {
  private Locations() {}

  /** A URI, or for a file on this machine's disk its absolute path. */
  static String absolute(SparkFiles files, String location) {
    URI base =
        files.hadoopConfiguration().map(FileSystem::getDefaultUri).orElse(URI.create("file:/"));
    URI uri = new Path(location).toUri();
    boolean local = "file".equals(uri.getScheme() == null ? base.getScheme() : uri.getScheme());
    if (local) {
      return java.nio.file.Path.of(uri.getPath()).toAbsolutePath().normalize().toString();
    }
    return files.find(location).map(SparkFiles.Entry::location).orElse(location);
  }
}
