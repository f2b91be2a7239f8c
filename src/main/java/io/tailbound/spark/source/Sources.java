package io.tailbound.spark.source;

import static org.apache.spark.sql.functions.count;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.ColumnarPartitions;
import io.tailbound.spark.SparkFiles;
import io.tailbound.spark.SparkFiles.Entry;
import io.tailbound.spark.source.RawColumn.Kind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Opens a table wherever it is stored. No row is read, beyond the first of a CSV file. */
public final class Sources {
  /** What messages call a caller's Dataset. */
  public static final String DATASET = "the scenario Dataset";

  private static final String DELTA_LOG = "_delta_log";
  private static final Pattern PARTITION_FOLDER = Pattern.compile("/([^/=]+)=[^/]*(?=/)");

  private Sources() {}

  /** The table at {@code scenarios.path} or {@code scenarios.table}. */
  public static RawTable open(ScenarioSource source, Reading reading) {
    String path = source.path();
    String table = source.table();
    if (path != null) {
      return atPath(path, source, reading);
    }
    if (table == null) {
      throw new InputException("The problem names no scenarios. Set scenarios.path or .table.");
    }
    DataFrameReader reader = reading.spark().read().options(Plans.STRICT);
    String complaint = "the table cannot be read; check scenarios.table";
    Dataset<Row> data = Plans.analysed(table, complaint, () -> reader.table(table));
    return planned(table, "table", data, declaredPartitions(table, reading), reading);
  }

  /** A caller's own Dataset. */
  public static RawTable of(Dataset<Row> data, Reading reading) {
    if (data.isStreaming()) {
      throw new InputException("The scenarios are a stream. Pass a Dataset that does not change.");
    }
    return planned(DATASET, "dataset", data, List.of(), reading);
  }

  private static RawTable atPath(String path, ScenarioSource source, Reading reading) {
    String name = Credentials.hide(path);
    SparkFiles storage = reading.files();
    boolean folder = storage.find(path).filter(Entry::folder).isPresent();
    if (folder && storage.exists(SparkFiles.child(path, DELTA_LOG))) {
      Dataset<Row> data = delta(name, path, reading);
      List<String> partitions = declaredPartitions("delta." + Plans.quoted(path), reading);
      return planned(name, "delta", data, partitions, reading);
    }
    FileSet files = new FileSet(storage, path);
    if (!files.isParquet()) {
      return new CsvSource(name, files, source, reading);
    }
    files.tableFolders().forEach(parent -> requireNoLog(name, parent, storage));
    return parquet(name, files, source.filter(), reading);
  }

  private static Dataset<Row> delta(String name, String path, Reading reading) {
    DataFrameReader reader = reading.spark().read().options(Plans.STRICT).format("delta");
    try {
      return Plans.analysed(name, "the Delta table cannot be read", () -> reader.load(path));
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      if (String.valueOf(e.getMessage()).matches("(?s).*(DATA_SOURCE_NOT_FOUND|DELTA_CONFIG).*")) {
        throw new InputException(
            name
                + ": it is a Delta table, and this Spark is not set up for Delta Lake. Run with"
                + " spark-submit, the io.delta:delta-spark package, and Delta's settings for"
                + " spark.sql.extensions and spark.sql.catalog.spark_catalog.");
      }
      throw e;
    }
  }

  /** The files of a table with a log include rows that were deleted or replaced. */
  private static void requireNoLog(String name, String folder, SparkFiles storage) {
    if (storage.exists(SparkFiles.child(folder, DELTA_LOG))) {
      throw new InputException(
          ("%s: it is part of the Delta table %s, whose files also hold deleted rows. Name the"
                  + " table's folder, and choose rows with scenarios.filter.")
              .formatted(name, Credentials.hide(folder)));
    }
    boolean iceberg =
        folder.endsWith("/data")
            && !storage
                .glob(
                    FileSet.literal(folder.replaceFirst("data$", "metadata/")) + "*.metadata.json")
                .isEmpty();
    if (iceberg || storage.exists(SparkFiles.child(folder, ".hoodie"))) {
      throw new InputException(
          name
              + ": it belongs to an Iceberg or Hudi table, whose files also hold deleted rows."
              + " Name it in the catalog, with scenarios.table.");
    }
  }

  private static RawTable parquet(
      String name, FileSet files, @Nullable String filter, Reading reading) {
    List<String> locations = files.files().stream().map(Entry::location).toList();
    List<Footer> footers = Footers.distinct(reading, locations);
    Footers.requireAlike(name, footers);
    // Without the footers Spark merges them, and a column that a part lacks is null there.
    boolean merge = footers.isEmpty();
    DataFrameReader reader = reading.spark().read().format("parquet").option("mergeSchema", merge);
    Dataset<Row> data =
        Plans.analysed(name, "it cannot be read as one Parquet table", () -> files.load(reader));
    if (merge && locations.size() > 1) {
      requireFilterColumns(name, data, filter, reading);
    }
    Map<String, Kind> kinds = partitionColumns(locations);
    footers.forEach(footer -> footer.index().forEach(column -> kinds.put(column, Kind.INDEX)));
    return new DatasetTable(name, "parquet", data, kinds, files.files());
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

  /** A table whose plan is not ours, so that reader options may not reach its files. */
  private static RawTable planned(
      String name, String format, Dataset<Row> data, List<String> partitions, Reading reading) {
    List<String> files = Arrays.asList(data.inputFiles());
    if (!files.isEmpty() && skipsBadFiles(reading)) {
      Footers.distinct(
          reading,
          files.stream()
              .filter(file -> file.endsWith(".parquet"))
              .map(FileSet::unescaped)
              .toList());
      reading.warn(
          "The session has spark.sql.files.ignoreCorruptFiles or ignoreMissingFiles on, so Spark"
              + " may skip rows of a damaged file. Turn both off, or give scenarios.path.");
    }
    // The folders of a Delta table need not be named after its partition columns.
    Map<String, Kind> kinds = partitionColumns(files);
    Stream.concat(partitions.stream(), ColumnarPartitions.of(data).stream())
        .forEach(column -> kinds.put(column, Kind.PARTITION));
    return new DatasetTable(name, format, data, kinds, List.of());
  }

  private static List<String> declaredPartitions(String table, Reading reading) {
    try {
      return reading.spark().catalog().listColumns(table).collectAsList().stream()
          .filter(column -> column.isPartition())
          .map(column -> column.name())
          .toList();
    } catch (AnalysisException readableButNotListed) {
      return List.of();
    }
  }

  private static boolean skipsBadFiles(Reading reading) {
    try {
      return Stream.of("ignoreCorruptFiles", "ignoreMissingFiles")
          .map(setting -> reading.spark().conf().get("spark.sql.files." + setting, "false"))
          .anyMatch(Boolean::parseBoolean);
    } catch (Exception hiddenByThePlatform) {
      // Serverless compute neither shows these settings nor lets anyone set them.
      return false;
    }
  }

  private static Map<String, Kind> partitionColumns(List<String> files) {
    Map<String, Kind> kinds = new HashMap<>();
    for (String file : files) {
      Matcher folder = PARTITION_FOLDER.matcher(file);
      while (folder.find()) {
        // A URI escapes the folder's name, which in turn escapes the column's.
        kinds.put(FileSet.unescaped(FileSet.unescaped(folder.group(1))), Kind.PARTITION);
      }
    }
    return kinds;
  }
}
