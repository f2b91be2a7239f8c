package io.tailbound.storage;

import io.tailbound.input.InputException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds a small file, such as a problem, that may not be where Spark would look for data. It may be
 * on the driver's own disk, or among the files sent with {@code spark-submit --files}.
 *
 * @param sentTo the folder in which Spark puts the driver's copies
 */
record SentFiles(Storage files, Supplier<String> sentTo) {
  private static final String ON_YARN = "spark.yarn.dist.files";

  /** Two files that agree in so many bytes are taken to be the same. */
  private static final long MOST_COMPARED = 1 << 26;

  /** The location has no scheme. It is returned as it is if the file is found nowhere else. */
  String locate(String location) {
    if (files.exists(location)) {
      requireNoOtherSent(location);
      return location;
    }
    return onDisk("", location).or(() -> sent(location)).orElse(location);
  }

  /** A forgotten file in a user's folder on HDFS must not stand in for the one that was sent. */
  private void requireNoOtherSent(String location) {
    if (files.isLocal(location)
        || listed(ON_YARN, location).or(() -> listed("spark.files", location)).isEmpty()) {
      return;
    }
    String copy = sent(location).orElse(location);
    if (!Arrays.equals(files.head(copy, MOST_COMPARED), files.head(location, MOST_COMPARED))) {
      throw new InputException(
          ("%s was sent with --files, but another file has that name: %s. Remove that one, or name"
                  + " it by its URI.")
              .formatted(location, files.absolute(location)));
    }
  }

  /**
   * On YARN the driver's copy is in its working folder in cluster mode. In client mode it has none,
   * and reads the original.
   */
  private Optional<String> sent(String location) {
    boolean inCluster = "cluster".equals(System.getProperty("spark.submit.deployMode"));
    return onDisk(sentTo.get(), location)
        .or(() -> onDisk("", location).filter(copy -> inCluster))
        .or(() -> listed(ON_YARN, location).map(SentFiles::withoutAlias));
  }

  private static String withoutAlias(String uri) {
    return new org.apache.hadoop.fs.Path(URI.create(uri.replaceFirst("#.*", ""))).toString();
  }

  private Optional<String> onDisk(String folder, String location) {
    return Optional.of("file:" + Path.of(folder).resolve(location).toAbsolutePath())
        .filter(files::exists);
  }

  /** The URI under one of Spark's settings whose file, or whose alias, has this name. */
  private static Optional<String> listed(String setting, String location) {
    String name = location.replaceFirst("^(\\./)+", "");
    return Stream.of(System.getProperty(setting, "").split(",", -1))
        .filter(uri -> uri.endsWith("/" + name) || uri.endsWith("#" + name))
        .findFirst();
  }
}
