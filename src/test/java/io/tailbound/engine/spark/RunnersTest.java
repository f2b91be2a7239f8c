package io.tailbound.engine.spark;

import static io.tailbound.engine.CopyScan.rowsOf;
import static io.tailbound.engine.spark.TestTables.read;
import static io.tailbound.engine.spark.TestTables.session;
import static io.tailbound.engine.spark.TestTables.table;
import static io.tailbound.engine.spark.TestTables.wide;
import static io.tailbound.engine.spark.TestTables.write;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.CopyScan;
import io.tailbound.engine.RowShape;
import io.tailbound.input.InputException;
import io.tailbound.layout.WideSchema;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunnersTest {
  private static final List<String> RUNNERS = List.of("columnar", "rows", "portable");

  @TempDir private Path folder;

  @Test
  void everyRunnerReadsEveryNumericTypePlainOrFromADictionary() {
    String path =
        write(
            folder,
            9000,
            1,
            "id / 4",
            "id % 3 / 4",
            "float(id / 8)",
            "float(id % 3)",
            "-id",
            "int(id % 5)",
            "smallint(id)",
            "tinyint(id % 100)",
            "cast(id / 100 as decimal(9, 2))",
            "cast(id % 7 / 1000 as decimal(15, 3))",
            "cast(id / 10 as decimal(30, 4))",
            "int(id % 2) as weight",
            "id div 10");
    List<List<Double>> expected =
        IntStream.range(0, 9000)
            .mapToObj(
                i ->
                    row(
                        i / 4.0,
                        i % 3 / 4.0,
                        i / 8.0,
                        i % 3,
                        -i,
                        i % 5,
                        i,
                        i % 100,
                        i / 100.0,
                        i % 7 / 1000.0,
                        i / 10.0,
                        i % 2,
                        Math.floorDiv(i, 10)))
            .toList();

    for (String runner : RUNNERS) {
      Dataset<Row> data = session(runner).read().parquet(path);
      data = runner.equals("rows") ? data.where("weight < 5") : data;
      SparkRunner table = SparkRunner.of(wide(data, 11, "weight", true));

      assertThat(table.name()).isEqualTo(runner);
      assertThat(rowsOf(table)).isEqualTo(expected);
    }
  }

  @Test
  void manyColumnsAreStillColumnarAndTheSessionIsUntouched() {
    String[] columns =
        IntStream.range(0, 120).mapToObj(j -> "id + " + j + " as x" + j).toArray(String[]::new);
    SparkSession spark = session("columnar");
    Object settings = spark.conf().getAll();

    SparkRunner table = table(spark.read().parquet(write(folder, 600, 1, columns)), 120);

    assertThat(table.name()).isEqualTo("columnar");
    assertThat(rowsOf(table).get(599))
        .isEqualTo(IntStream.range(599, 719).asDoubleStream().boxed().toList());
    assertThat((Object) spark.conf().getAll()).isEqualTo(settings);
    assertThat(spark.sparkContext().getJobTags().isEmpty()).isTrue();
  }

  @Test
  void reorderedCastAndPartitionColumnsKeepTheirPlaces() {
    String path = folder.resolve("table").toString();
    SparkSession spark = session("columnar");
    spark
        .range(4)
        .selectExpr("id a", "id * 10 b", "id % 2 k")
        .write()
        .partitionBy("k")
        .parquet(path);

    Dataset<Row> data = spark.read().parquet(path).where("k = 1");
    SparkRunner table = table(data.selectExpr("k", "double(b)", "a as z", "b"), 4);

    assertThat(table.name()).isEqualTo("columnar");
    assertThat(rowsOf(table)).containsExactlyInAnyOrder(row(1, 10, 1, 10), row(1, 30, 3, 30));
    assertThat(rowsOf(table(data.selectExpr("-a", "int(b / 4)"), 2)))
        .containsExactlyInAnyOrder(row(-1, 2), row(-3, 7));
  }

  @Test
  void cachedAndShuffledTablesAreRead() {
    SparkSession spark = session("columnar");
    Dataset<Row> sums = spark.range(6).groupBy(expr("id % 2")).sum();

    assertThat(rowsOf(table(sums, 2))).containsExactlyInAnyOrder(row(0, 6), row(1, 9));
    sums.cache();
    SparkRunner cached = table(sums.select(sums.columns()[1]), 1);
    assertThat(rowsOf(cached)).containsExactlyInAnyOrder(row(6), row(9));
    sums.unpersist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "portable"})
  void arraysAndSparseRowsBecomeLines(String runner) {
    Dataset<Long> ids = session(runner).range(0, 2500, 1, 1);
    Dataset<Row> arrays = ids.selectExpr("array(float(id), 2)", "0.5", "id");
    Dataset<Row> sparse =
        ids.selectExpr(
            "if(id % 3 = 2, array(), array(int(id % 3)))",
            "if(id % 3 = 2, array(), array(id + 1))");
    WideSchema schema = new WideSchema("the table", List.of("a", "b"), "", false);

    assertThat(rowsOf(SparkRunner.of(wide(arrays, 2, "w", true))))
        .isEqualTo(IntStream.range(0, 2500).mapToObj(i -> row(i, 2, 0.5, i)).toList());
    for (RowShape.Kind kind : List.of(RowShape.Kind.SPARSE, RowShape.Kind.FILLED)) {
      WideDataset cells = new WideDataset(sparse, schema, RowShape.of(kind, schema), null);
      assertThat(rowsOf(SparkRunner.of(cells)))
          .isEqualTo(
              IntStream.range(0, 2500)
                  .mapToObj(i -> row(i % 3 == 0 ? i + 1 : 0, i % 3 == 1 ? i + 1 : 0))
                  .toList());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "portable"})
  void aPilotReadsOnlyWhatItAsksFor(String runner) {
    String failsElsewhere = "if(id % 10000 < 1024, id, raise_error('read too much'))";
    Dataset<Row> data = session(runner).range(0, 25000, 1, 5).selectExpr(failsElsewhere);

    List<CopyScan.Part> parts = table(data, 1).run(new CopyScan(2, 1));

    assertThat(parts).extracting(CopyScan.Part::partition).containsExactly(0, 2, 4);
    assertThat(parts).allMatch(part -> part.partitions() == 5 && part.rows().size() == 1024);
  }

  @Test
  void aColumnarPilotStopsAfterItsBatch() {
    String path = write(folder, 3000, 1, "if(id < 1024, id, null) x");

    List<CopyScan.Part> parts =
        table(read(session("columnar"), "columnar", path), 1).run(new CopyScan(1, 1));

    assertThat(parts.get(0).rows()).hasSize(1024);
  }

  @Test
  void manyPartitionsAreGroupedIntoFewTasks() {
    WideDataset wide = wide(TestSpark.session().range(0, 100, 1, 23).toDF(), 1, "", false);
    List<List<Double>> expected = IntStream.range(0, 100).mapToObj(i -> row(i)).toList();

    for (SparkRunner table : List.of(new ColumnarRunner(wide, 4), new PortableRunner(wide, 4))) {
      assertThat(table.run(CopyScan.ALL))
          .extracting(CopyScan.Part::partition)
          .containsExactly(0, 1, 2, 3);
      assertThat(rowsOf(table).stream().sorted(Comparator.comparing(row -> row.get(0))))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "portable"})
  void anEmptyTableGivesNoRows(String runner) {
    assertThat(rowsOf(table(session(runner).range(5).toDF().where("false"), 1))).isEmpty();
  }

  @Test
  void anUnknownRunnerIsRefused() {
    SparkSession spark = session("columnar");
    spark.conf().set(SparkRunner.SETTING, "portabel");

    assertThatThrownBy(() -> table(spark.range(1).toDF(), 1))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("portabel", "auto or portable");
  }

  private static List<Double> row(double... cells) {
    return DoubleStream.of(cells).boxed().toList();
  }
}
