package io.tailbound.engine.spark;

import io.tailbound.layout.WideSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Small tables for the runners' tests. */
public final class TestTables {
  private TestTables() {}

  /** A session of its own, in which a bare Parquet table gets this runner or the portable one. */
  static SparkSession session(String runner) {
    SparkSession spark = TestSpark.session().newSession();
    spark.conf().set(SparkRunner.SETTING, runner.equals("portable") ? runner : "auto");
    return spark;
  }

  /** Writes expressions of id = 0, 1, ... as Parquet, and returns the folder. */
  static String write(Path folder, int rows, int files, String... columns) {
    String path = folder.resolve("table").toString();
    TestSpark.session().range(0, rows, 1, files).selectExpr(columns).write().parquet(path);
    return path;
  }

  /** Reads Parquet so that it gets the given runner: a filter rules out batches. */
  static Dataset<Row> read(SparkSession spark, String runner, String path) {
    Dataset<Row> data = spark.read().parquet(path);
    return runner.equals("rows") ? data.where("hash(" + data.columns()[0] + ") != 1") : data;
  }

  static WideDataset wide(Dataset<Row> data, int lines, String weight, boolean hasPeriods) {
    List<String> names = IntStream.range(0, lines).mapToObj(line -> "line" + line).toList();
    return new WideDataset(data, new WideSchema("the table", names, weight, hasPeriods), null);
  }

  static SparkRunner table(Dataset<Row> data, int lines) {
    return SparkRunner.of(wide(data, lines, "", false));
  }

  public static List<Path> parts(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder))) {
      return files.filter(file -> file.toString().endsWith(".parquet")).sorted().toList();
    }
  }

  public static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> String.valueOf(file.getFileName())).sorted().toList();
    }
  }
}
