package io.tailbound.spark.source;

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
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Opens a table wherever it is stored. No row is read, beyond the first of a CSV file. */
public final class Sources {
  /** What messages call a caller's Dataset. */
  public static final String DATASET = "the scenario Dataset";

  private static final String DELTA_LOG = "_delta_log";

  /** A table's log is looked for in the folder of the files, and in three above it. */
  private static final int LOG_LEVELS = 4;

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
    files.tableFolders().stream()
        .flatMap(Sources::withParents)
        .distinct()
        .forEach(owner -> requireNoLog(name, owner, storage));
    return ParquetSource.open(name, files, source.filter(), reading);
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

  /** Delta may keep files in folders with random names, and Hudi in partitions such as 2030/01. */
  private static Stream<String> withParents(String folder) {
    return Stream.iterate(folder, inner -> inner.replaceFirst("(?<=[^/:])/[^/]+$", ""))
        .limit(LOG_LEVELS);
  }

  /** A user may be allowed to see the table's files and nothing above them. */
  private static boolean seen(BooleanSupplier exists) {
    try {
      return exists.getAsBoolean();
    } catch (InputException denied) {
      return false;
    }
  }

  /** The files of a table with a log include rows that were deleted or replaced. */
  private static void requireNoLog(String name, String folder, SparkFiles storage) {
    if (seen(() -> storage.exists(SparkFiles.child(folder, DELTA_LOG)))) {
      throw new InputException(
          ("%s: it is part of the Delta table %s, whose files also hold deleted rows. Name the"
                  + " table's folder, and choose rows with scenarios.filter.")
              .formatted(name, Credentials.hide(folder)));
    }
    String icebergLog =
        FileSet.literal(folder.replaceFirst("data$", "metadata/")) + "*.metadata.json";
    boolean iceberg = folder.endsWith("/data") && seen(() -> !storage.glob(icebergLog).isEmpty());
    if (iceberg || seen(() -> storage.exists(SparkFiles.child(folder, ".hoodie")))) {
      throw new InputException(
          name
              + ": it belongs to an Iceberg or Hudi table, whose files also hold deleted rows."
              + " Name it in the catalog, with scenarios.table.");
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

  static Map<String, Kind> partitionColumns(List<String> files) {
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
