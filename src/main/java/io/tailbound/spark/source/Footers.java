package io.tailbound.spark.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** Checks all the parts of a Parquet table, where Spark would take one for the rest. */
final class Footers {
  /** Up to this many are quicker to read on the driver than to start a job for. */
  private static final int ON_THE_DRIVER = 64;

  private static final int FILES_PER_TASK = 32;
  private static final int MAX_TASKS = 256;

  private Footers() {}

  /**
   * One footer for each set of columns among the files.
   *
   * @return nothing where only Spark's own reader can reach the files, as on Spark Connect
   * @throws InputException if some can be read and others cannot
   */
  static List<Footer> distinct(Reading reading, List<String> files) {
    Optional<Configuration> hadoop = reading.files().hadoopConfiguration();
    if (hadoop.isEmpty()) {
      return List.of();
    }
    List<Footer> footers;
    try {
      footers = firstOfEach(read(reading, files, hadoop.get()).iterator());
    } catch (LinkageError vendorsParquet) {
      return List.of();
    }
    if (footers.stream().noneMatch(Footer::readable)) {
      return List.of();
    }
    for (Footer footer : footers) {
      if (!footer.readable()) {
        throw new InputException(
            Credentials.hide(footer.file())
                + ": the file is cut short, corrupt, missing or not Parquet. Write it again, or"
                + " move it away.");
      }
    }
    return footers;
  }

  /** Refuses parts whose columns differ. */
  static void requireAlike(String table, List<Footer> distinct) {
    if (distinct.size() > 1) {
      Footer first = distinct.get(0);
      Footer second = distinct.get(1);
      String difference =
          first.differenceFrom(second).or(() -> second.differenceFrom(first)).orElseThrow();
      throw new InputException(
          Credentials.hide(
              "%s: the parts differ: %s. Write them all with the same columns."
                  .formatted(table, difference)));
    }
  }

  private static List<Footer> read(Reading reading, List<String> files, Configuration hadoop) {
    if (files.size() <= ON_THE_DRIVER) {
      return files.stream().map(file -> Footer.read(file, hadoop)).toList();
    }
    SerializableConfiguration shipped = new SerializableConfiguration(hadoop);
    return JavaSparkContext.fromSparkContext(reading.spark().sparkContext())
        .parallelize(new ArrayList<>(files), Math.min(MAX_TASKS, files.size() / FILES_PER_TASK))
        .map(file -> Footer.read(file, shipped.value()))
        .mapPartitions(footers -> firstOfEach(footers).iterator())
        .collect();
  }

  private static List<Footer> firstOfEach(Iterator<Footer> footers) {
    Map<Map<String, String>, Footer> first = new LinkedHashMap<>();
    footers.forEachRemaining(footer -> first.putIfAbsent(footer.types(), footer));
    return List.copyOf(first.values());
  }
}
