package io.tailbound.engine.spark;

import io.tailbound.engine.Engine;
import io.tailbound.engine.Versions;
import io.tailbound.engine.Work;
import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.layout.TableReader;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.FileSet;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.TableLogs;
import io.tailbound.storage.Storage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads tables in a Spark session, classic or Connect. */
public final class SparkEngine implements Engine {
  private final SparkSession spark;
  private final @Nullable Dataset<Row> given;
  private final Storage files;

  /** A Dataset, if one is given, is read in place of the path or table that a problem names. */
  public SparkEngine(SparkSession spark, @Nullable Dataset<Row> given) {
    Versions.checkSpark(spark.version());
    this.spark = spark;
    this.given = given;
    files = Sessions.storage(spark);
  }

  @Override
  public String sparkVersion() {
    return spark.version();
  }

  @Override
  public <T> T reading(ScenarioSource source, Supplier<T> action) {
    String named = Objects.requireNonNullElse(source.path(), String.valueOf(source.table()));
    String table = given == null ? Credentials.hide(named) : DATASET;
    Supplier<T> cancellable = () -> Jobs.cancellable(spark, action);
    return Plans.filtered(table, source.filter(), () -> Failures.reading(table, cancellable));
  }

  /** Uses the Dataset API alone, so that it works through Spark Connect too. */
  @Override
  public <T extends Serializable> List<T> run(int count, Work<T> work) {
    Sessions.shipJar(spark);
    MapFunction<Long, byte[]> function = task -> Bytes.encode(work.run(task.intValue()));
    Dataset<byte[]> tasks = spark.range(0, count, 1, count).map(function, Encoders.BINARY());
    List<T> answers = new ArrayList<>();
    for (byte[] bytes : Jobs.cancellable(spark, tasks::collectAsList)) {
      @SuppressWarnings("unchecked") // written just above, from a T
      T answer = (T) Bytes.decode(bytes);
      answers.add(answer);
    }
    return answers;
  }

  @Override
  public TableReader open(ScenarioSource source) {
    SparkReading reading = new SparkReading(spark, files, source.scratch());
    if (given != null) {
      if (given.isStreaming()) {
        throw new InputException(
            "The scenarios are a stream. Pass a Dataset that does not change.");
      }
      return planned(DATASET, "dataset", given, List.of(), reading);
    }
    String path = source.path();
    String table = source.table();
    if (path != null) {
      return atPath(path, source, reading);
    }
    if (table == null) {
      throw new InputException("The problem names no scenarios. Set scenarios.path or .table.");
    }
    DataFrameReader reader = spark.read().options(Plans.STRICT);
    String complaint = "the table cannot be read; check scenarios.table";
    Dataset<Row> data = Plans.analysed(table, complaint, () -> reader.table(table));
    return planned(table, "table", data, declaredPartitions(table, reading), reading);
  }

  static TableReader atPath(String path, ScenarioSource source, SparkReading reading) {
    if (TableLogs.isDeltaTable(path, reading.files)) {
      String name = Credentials.hide(path);
      Dataset<Row> data = delta(name, path, reading);
      List<String> partitions = declaredPartitions("delta." + Plans.quoted(path), reading);
      return planned(name, "delta", data, partitions, reading);
    }
    FileSet set = new FileSet(reading.files, path);
    set.warnOfUnfinishedWrites(reading.log);
    return switch (set.format()) {
      case PARQUET -> SparkParquet.open(set, source.filter(), reading);
      case CSV, XLSX -> new SparkCsv(set, source, reading);
    };
  }

  private static Dataset<Row> delta(String name, String path, SparkReading reading) {
    DataFrameReader reader = reading.spark.read().options(Plans.STRICT).format("delta");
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

  /** Opens a table that Spark or the caller planned, where {@link Plans#STRICT} may not apply. */
  private static TableReader planned(
      String name,
      String format,
      Dataset<Row> data,
      List<String> partitions,
      SparkReading reading) {
    List<String> files = Arrays.asList(data.inputFiles());
    if (!files.isEmpty() && skipsBadFiles(reading)) {
      SparkParquet.footers(
          reading,
          files.stream()
              .filter(file -> file.endsWith(".parquet"))
              .map(FileSet::unescaped)
              .toList());
      reading.log.warn(
          "The session has spark.sql.files.ignoreCorruptFiles or ignoreMissingFiles on, so Spark"
              + " may skip rows of a damaged file. Turn both off, or give scenarios.path.");
    }
    // The folders of a Delta table need not be named after its partition columns.
    Map<String, Kind> kinds = FileSet.partitionColumns(files);
    Stream.concat(partitions.stream(), ColumnarPartitions.of(data).stream())
        .forEach(column -> kinds.put(column, Kind.PARTITION));
    return new DatasetSource(name, format, data, kinds, List.of(), reading);
  }

  private static List<String> declaredPartitions(String table, SparkReading reading) {
    try {
      return reading.spark.catalog().listColumns(table).collectAsList().stream()
          .filter(column -> column.isPartition())
          .map(column -> column.name())
          .toList();
    } catch (AnalysisException readableButNotListed) {
      return List.of();
    }
  }

  private static boolean skipsBadFiles(SparkReading reading) {
    try {
      return Stream.of("ignoreCorruptFiles", "ignoreMissingFiles")
          .map(setting -> reading.spark.conf().get("spark.sql.files." + setting, "false"))
          .anyMatch(Boolean::parseBoolean);
    } catch (Exception hiddenByThePlatform) {
      // Serverless compute neither shows these settings nor lets anyone set them.
      return false;
    }
  }
}
