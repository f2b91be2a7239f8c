package io.tailbound.engine.spark;

import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.layout.TableReader;
import io.tailbound.source.FileSet;
import io.tailbound.source.Labels;
import io.tailbound.source.PartFooter;
import io.tailbound.source.PartFooters;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.ReadLog;
import io.tailbound.storage.FileEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Opens Parquet files as one table. */
final class SparkParquet {
  /** Up to this many footers are quicker to read on the driver than to start a job for. */
  private static final int ON_THE_DRIVER = 64;

  /** Beyond that, a job reads them: this many in each task, up to the most tasks. */
  private static final int FILES_PER_TASK = 32;

  private static final int MAX_TASKS = 256;

  private SparkParquet() {}

  static TableReader open(FileSet files, @Nullable String filter, SparkReading reading) {
    String name = files.name();
    List<String> locations = files.files().stream().map(FileEntry::location).toList();
    List<PartFooter> footers = footers(reading, locations);
    PartFooters.requireAlike(name, footers);
    // If we cannot read the footers, Spark merges them. A column that a part lacks is then null.
    boolean merge = footers.isEmpty();
    SparkSession spark = merge ? reading.spark : ableToRead(footers.get(0), reading);
    DataFrameReader reader = spark.read().format("parquet").option("mergeSchema", merge);
    Dataset<Row> data = Plans.load(files, reader, "it cannot be read as one Parquet table");
    if (merge && locations.size() > 1) {
      requireFilterColumns(name, data, filter, reading);
    }
    if (!merge) {
      warnOfUnseenColumns(data, footers.get(0), reading.log);
      data = withTimestamps(data, footers.get(0));
    }
    Map<String, Kind> kinds = FileSet.partitionColumns(locations);
    footers.forEach(footer -> footer.index().forEach(column -> kinds.put(column, Kind.INDEX)));
    return new DatasetSource(name, "parquet", data, kinds, files.files(), reading);
  }

  /**
   * One footer for each set of columns among the files; none on Spark Connect, which hides them.
   */
  static List<PartFooter> footers(SparkReading reading, List<String> files) {
    Optional<Configuration> hadoop = reading.files.hadoopConfiguration();
    try {
      return hadoop.isEmpty()
          ? List.of()
          : PartFooters.requireReadable(
              PartFooters.firstOfEach(read(reading, files, hadoop.get()).iterator()));
    } catch (LinkageError vendorsParquet) {
      return List.of();
    } catch (Exception e) { // A task's failure arrives as a checked exception that is not declared.
      if (Failures.failedToLink(e)) {
        return List.of();
      }
      throw e;
    }
  }

  private static List<PartFooter> read(
      SparkReading reading, List<String> files, Configuration hadoop) {
    if (files.size() <= ON_THE_DRIVER) {
      return files.stream().map(file -> PartFooter.read(file, hadoop)).toList();
    }
    SerializableConfiguration shipped = new SerializableConfiguration(hadoop);
    return JavaSparkContext.fromSparkContext(reading.spark.sparkContext())
        .parallelize(new ArrayList<>(files), Math.min(MAX_TASKS, files.size() / FILES_PER_TASK))
        .map(file -> PartFooter.read(file, shipped.value()))
        .mapPartitions(footers -> PartFooters.firstOfEach(footers).iterator())
        .collect();
  }

  /** The caller's session, or a copy that is set to read what Spark by default cannot. */
  private static SparkSession ableToRead(PartFooter first, SparkReading reading) {
    Configuration hadoop = reading.files.hadoopConfiguration().orElseThrow();
    boolean byRows = PartFooter.needsRowReader(first.file(), hadoop);
    if (!byRows && first.nanosecondColumns().isEmpty()) {
      return reading.spark;
    }
    SparkSession copy = Sessions.copy(reading.spark);
    copy.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    if (byRows) {
      copy.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    }
    return copy;
  }

  /**
   * Spark trusts the schema that it once stored in a footer. PyArrow keeps that as it was when it
   * adds a column, which Spark then does not see.
   */
  private static void warnOfUnseenColumns(Dataset<Row> data, PartFooter footer, ReadLog log) {
    Set<String> unseen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    unseen.addAll(footer.types().keySet());
    List.of(data.columns()).forEach(unseen::remove);
    if (!unseen.isEmpty()) {
      log.warn(
          ("Spark skips %s, which the schema that it stored in the files lacks. To read such a"
                  + " column, write the table again without that metadata.")
              .formatted(Names.list(List.copyOf(unseen))));
    }
  }

  /** Pandas writes its dates in nanoseconds, which Spark reads only as whole numbers. */
  private static Dataset<Row> withTimestamps(Dataset<Row> data, PartFooter footer) {
    Dataset<Row> dated = data;
    for (String column : footer.nanosecondColumns()) {
      String micros = "(" + Plans.quoted(column) + " div 1000)";
      String time =
          footer.isInstant(column)
              ? "timestamp_micros" + micros
              : "timestamp_ntz '1970-01-01 00:00:00' + interval 1 microsecond * " + micros;
      dated = dated.withColumn(column, expr(time));
    }
    return dated;
  }

  /** Refuses a part that lacks the filter's column, all of whose rows would be dropped silently. */
  private static void requireFilterColumns(
      String name, Dataset<Row> data, @Nullable String filter, SparkReading reading) {
    for (String column : data.columns()) {
      if (Labels.mentions(filter, column)) {
        reading.log.countScan();
        List<Row> lacking =
            data.groupBy("_metadata.file_name")
                .agg(count(Plans.column(column)).as("cells"))
                .filter("cells = 0")
                .takeAsList(1);
        if (!lacking.isEmpty()) {
          throw new InputException(
              "%s: the part %s has nothing in column '%s', which scenarios.filter needs. Write all"
                      .formatted(name, lacking.get(0).getString(0), column)
                  + " parts with the same columns.");
        }
      }
    }
  }
}
