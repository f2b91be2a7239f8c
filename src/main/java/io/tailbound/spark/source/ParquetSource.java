package io.tailbound.spark.source;

import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;

import io.tailbound.input.InputException;
import io.tailbound.spark.Sessions;
import io.tailbound.spark.SparkFiles.Entry;
import io.tailbound.spark.source.RawColumn.Kind;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Opens Parquet files as one table. */
final class ParquetSource {
  private ParquetSource() {}

  static RawTable open(String name, FileSet files, @Nullable String filter, Reading reading) {
    List<String> locations = files.files().stream().map(Entry::location).toList();
    List<Footer> footers = Footers.distinct(reading, locations);
    Footers.requireAlike(name, footers);
    // Without the footers Spark merges them, and a column that a part lacks is null there.
    boolean merge = footers.isEmpty();
    SparkSession spark = merge ? reading.spark() : ableToRead(footers.get(0), reading);
    DataFrameReader reader = spark.read().format("parquet").option("mergeSchema", merge);
    Dataset<Row> data =
        Plans.analysed(name, "it cannot be read as one Parquet table", () -> files.load(reader));
    if (merge && locations.size() > 1) {
      requireFilterColumns(name, data, filter, reading);
    }
    if (!merge) {
      data = withTimestamps(data, footers.get(0));
    }
    Map<String, Kind> kinds = Sources.partitionColumns(locations);
    footers.forEach(footer -> footer.index().forEach(column -> kinds.put(column, Kind.INDEX)));
    return new DatasetTable(name, "parquet", data, kinds, files.files());
  }

  /** The caller's session, or a copy that is set to read what Spark by default cannot. */
  private static SparkSession ableToRead(Footer first, Reading reading) {
    Configuration hadoop = reading.files().hadoopConfiguration().orElseThrow();
    boolean byRows = Footer.needsRowReader(first.file(), hadoop);
    if (!byRows && first.nanosecondColumns().isEmpty()) {
      return reading.spark();
    }
    SparkSession copy = Sessions.copy(reading.spark());
    copy.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    if (byRows) {
      copy.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    }
    return copy;
  }

  /** Pandas writes its dates in nanoseconds, which Spark reads only as whole numbers. */
  private static Dataset<Row> withTimestamps(Dataset<Row> data, Footer footer) {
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

  /** A filter would drop a part that lacks its column, before any check of the cells. */
  private static void requireFilterColumns(
      String name, Dataset<Row> data, @Nullable String filter, Reading reading) {
    for (String column : data.columns()) {
      if (Labels.mentions(filter, column)) {
        reading.countScan();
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
