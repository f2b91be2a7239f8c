package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.write;
import static java.util.stream.Collectors.joining;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrepareTest {
  @TempDir Path folder;

  @Test
  void theSameSettingsReadAPreparedLongTable() {
    Path file =
        write(folder.resolve("ylt.csv"), "y,c,loss,m\n1,a b.c,2,v1\n1,year,3,v1\n2,year,4,v2\n");
    String settings = "long: {scenario: [y], line: c, value: loss, count: 2}, filter: m = 'v1'";
    Path out = prepare(file, settings);
    for (String again : List.of(settings, "")) {
      Opened table = Opened.at(out, again);
      assertThat(table.lines()).containsExactly("a b.c", "year");
      assertThat(table.rows()).containsExactlyInAnyOrder(row(2, 3), row(0, 0));
      assertThat(table.provenance().runner()).isEqualTo("columnar");
    }
    refused(() -> Opened.at(out, settings.replace("v1", "v2")), "prepared with other settings");
    refused(() -> prepare(file, settings), "--overwrite");
    refused(() -> prepare(out, ""), "holds the scenarios that are read");
  }

  @Test
  void keepsTheWeightsAndPeriodsOfAnOasisTable() {
    Path file =
        write(
            folder.resolve("gul_S1_splt.csv"),
            "Period,PeriodWeight,SummaryId,SampleId,Loss\n1,0.25,1,2,10\n2,0.75,2,1,5\n");
    Opened table = Opened.at(prepare(file, "ord: {periods: 2}"));
    assertThat(table.losses()).isTrue();
    assertThat(table.rows())
        .containsExactlyInAnyOrder(
            row(0, 0, 0.125, 1), row(10, 0, 0.125, 1), row(0, 5, 0.375, 2), row(0, 0, 0.375, 2));
  }

  @Test
  void keepsTheWeightOfAWideTable() {
    Path out = prepare(write(folder.resolve("t.csv"), "p,year,a\n0.5,1,2\n"), "weight: p");
    assertThat(Opened.at(out).rows()).containsExactly(row(2, 0.5));
  }

  @Test
  void writesNothingOfATableWithAnUnlabelledTotal() {
    Path column = write(folder.resolve("c.csv"), "a,b,c\n1,5,6\n2,3,5\n4,4,8\n7,1,8\n3,9,12\n");
    refused(() -> prepare(column, ""), "'c' is the sum of the other lines");
    assertThat(Opened.at(column, "columns: [a, b, c]").rows()).hasSize(5);
    Path last = write(folder.resolve("r.csv"), "a,b\n1,5\n2,3\n4,4\n7,1\n14,13\n");
    refused(() -> prepare(last, ""), "the row with 14 in 'a' is the sum of the other rows");
    refused(() -> Opened.at(folder.resolve("out")), "holds no Parquet");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          select id % 37 y, id % 29 c, sin(id) loss from range(90)                  | long: {scenario: [y], line: c, value: loss, count: 50}
          select id % 37 y, id % 3 c, sin(id) loss, 1 / 64 p from range(90)         | long: {scenario: [y], line: c, value: loss, count: 50}, weight: p
          select id % 7 + 1 Period, id % 2 + 1 SampleId, id SummaryId, id + 1 Loss from range(40) | ord: {periods: 9, samples: 2}
          select if(id % 3 = 0, sin(id), 0) a, if(id % 4 = 0, 2, 0) b, id % 5 p from range(30) | weight: p
          """)
  void theSparseFormOfEitherEngineIsReadAlikeByBoth(String query, String settings) {
    Path table = folder.resolve("table");
    Opened.sql(query).write().parquet(table.toString());
    Opened original = Opened.at(table, settings);
    for (Engine engine : engines()) {
      Path out = prepareSparse(engine, table, settings, "out");
      for (String again : List.of(settings, "")) {
        Opened read = Opened.at(out, again);
        assertThat(read.provenance().layout()).isEqualTo("sparse");
        assertThat(read.lines()).isEqualTo(original.lines());
        assertThat(read.losses()).isEqualTo(original.losses());
        assertThat(read.rows()).containsExactlyInAnyOrderElementsOf(original.rows());
      }
      Path wide = folder.resolve("wide");
      try (Scenarios scenarios = Scenarios.open(engine, Opened.source(out, ""))) {
        Prepare.write(scenarios, wide.toString(), true, false);
      }
      assertThat(Opened.at(wide).rows()).containsExactlyInAnyOrderElementsOf(original.rows());
    }
  }

  @Test
  void refusesASparseTableThatIsChosenFromMixedOrEdited() throws IOException {
    Engine local = engines().get(0);
    Path one = prepareSparse(local, write(folder.resolve("1.csv"), "a,b\n1,2\n"), "", "one");
    refused(() -> Opened.at(one, "exclude: [a]"), "cannot be chosen again");

    Dataset<Row> rows = TestSpark.session().read().parquet(one.toString());
    StructField numbers = rows.schema().fields()[0];
    for (String lines : List.of("array(1, 0)", "array(0, 2)", "array(0)", "array(null, 1)")) {
      Path edited = folder.resolve("edited");
      rows.select(expr(lines).as(numbers.name(), numbers.metadata()), col("values"))
          .write()
          .mode("overwrite")
          .parquet(edited.toString());
      refused(() -> Opened.at(edited), "numbers must ascend from 0 to at most 1");
    }

    Path other = prepareSparse(local, write(folder.resolve("2.csv"), "b,a\n1,2\n"), "", "other");
    Files.copy(other.resolve("part-00000.parquet"), one.resolve("part-00001.parquet"));
    refused(() -> Opened.at(one), "lines_");
  }

  @Test
  void writesATableOfTooManyLinesForColumnsInTheSparseForm() {
    String rows =
        IntStream.range(0, 5001).mapToObj(i -> i % 7 + ",c" + i + ",1\n").collect(joining());
    Path file = write(folder.resolve("t.csv"), "y,c,loss\n" + rows);
    String settings = "long: {scenario: [y], line: c, value: loss, count: 9}";
    prepare(engines().get(0), file, settings, folder.resolve("out"));
    Opened read = Opened.at(folder.resolve("out"), settings);
    assertThat(read.provenance().layout()).isEqualTo("sparse");
    assertThat(read.rows()).hasSize(9).allMatch(row -> row.size() == 5001);
  }

  private static List<Engine> engines() {
    return List.of(
        new LocalEngine(Storage.withoutSession()), new SparkEngine(TestSpark.session(), null));
  }

  private Path prepareSparse(Engine engine, Path source, String settings, String name) {
    try (Scenarios scenarios = Scenarios.open(engine, Opened.source(source, settings))) {
      Prepare.write(scenarios, folder.resolve(name).toString(), true, true);
    }
    return folder.resolve(name);
  }

  /** Returns the table that Spark writes, once the local engine is seen to write the same. */
  private Path prepare(Path source, String settings) {
    Path out = folder.resolve("out");
    prepare(new SparkEngine(TestSpark.session(), null), source, settings, out);
    if (!settings.contains("filter")) {
      Path copy = folder.resolve("local");
      prepare(new LocalEngine(Storage.withoutSession()), source, settings, copy);
      Dataset<Row> local = TestSpark.session().read().parquet(copy.toString());
      Dataset<Row> spark = TestSpark.session().read().parquet(out.toString());
      assertThat(local.schema().json()).isEqualTo(spark.schema().json());
      assertThat(local.collectAsList()).containsExactlyInAnyOrderElementsOf(spark.collectAsList());
      assertThat(Opened.at(copy).losses()).isEqualTo(Opened.at(out).losses());
    }
    return out;
  }

  private static void prepare(Engine engine, Path source, String settings, Path out) {
    try (Scenarios scenarios = Scenarios.open(engine, Opened.source(source, settings))) {
      Prepare.write(scenarios, out.toString(), false);
    }
  }
}
