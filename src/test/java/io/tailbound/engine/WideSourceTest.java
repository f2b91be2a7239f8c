package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.sql;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ScenarioSource;
import java.util.List;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Which columns of a typed table become lines. */
class WideSourceTest {
  @Test
  void readsEveryNumericTypeUnderAnyName() {
    Opened table =
        Opened.of(
            sql(
                "select 1Y as `a b`, 2S as `c.d`, 3 as `e``f`, 4L as ` été `, 0.5F as `17`,"
                    + " 6.25D as `*`, 7.125BD as NO"),
            "");
    assertThat(table.lines()).containsExactly("a b", "c.d", "e`f", "été", "17", "*", "NO");
    assertThat(table.rows()).containsExactly(row(1, 2, 3, 4, 0.5, 6.25, 7.125));
    assertThat(table.warnings()).isEmpty();
  }

  @Test
  void leavesOutWhatIsNotALineAndSaysSo() {
    Dataset<Row> data =
        sql(
            "select 1 as Year, 2 as scenario_id, 3 as __index_level_0__, 'x' as model,"
                + " date'2030-01-01' as due, true as flag, 5.0D as wind, 6.0D as quake, 11 as Total");
    Opened table = Opened.of(data, "");
    List<String> leftOut =
        List.of("Year", "scenario_id", "__index_level_0__", "model", "due", "flag", "Total");
    assertThat(table.lines()).containsExactly("wind", "quake");
    assertThat(table.provenance().leftOut()).isEqualTo(leftOut);
    assertThat(table.warnings()).contains(leftOut);

    Opened chosen = Opened.of(data, "columns: [WIND, ' year']");
    assertThat(chosen.lines()).containsExactly("Year", "wind");
    assertThat(chosen.warnings()).isEmpty();
  }

  @Test
  void takesAnIdentifierThatTheProblemGivesSettings() {
    ScenarioSource source =
        Problem.parse("{lines: {event: {max: 1}}, limits: [{name: c, alpha: 0.9, max: 1}]}")
            .source();
    assertThat(
            Opened.of(
                    Scenarios.open(
                        new SparkEngine(TestSpark.session(), sql("select 1 as event, 2 as fire")),
                        source))
                .lines())
        .containsExactly("event", "fire");
  }

  @Test
  void filtersRowsAndPutsTheWeightLast() {
    Dataset<Row> data =
        sql("select * from values (0.25, 'v1', 1), (0.75, 'v2', 2), (0.5, 'v1', null) t(p, m, a)");
    assertThat(Opened.of(data, "weight: P, filter: m = 'v2'").rows()).containsExactly(row(2, 0.75));
    refused(() -> Opened.of(data, "filter: mm = 1"), "scenarios.filter", "`mm`");
    refused(() -> Opened.of(data, "filter: m ="), "scenarios.filter");
    refused(() -> Opened.of(data, "weight: q"), "scenarios.weight", "'q'");
    refused(() -> Opened.of(data, "exclude: [aa]"), "scenarios.exclude", "Did you mean 'a'");
  }

  @Test
  void doesNotTakeAWeightForALine() {
    refused(() -> Opened.of(sql("select 1 as Probability, 2 as a"), ""), "scenarios.weight");
  }

  @Test
  void doesNotDropNumbersThatAreStoredAsText() {
    Dataset<Row> data = sql("select * from values ('1.5', '2', 3), ('-4e1', 'n/a', 5) t(a, b, c)");
    refused(() -> Opened.of(data, "exclude: [b]"), "'a'", "stored as text", "'1.5'");
    assertThat(Opened.of(data, "columns: [a, c]").rows()).containsExactly(row(1.5, 3), row(-40, 5));
    refused(() -> Opened.of(data, "columns: [b]"), "'b'", "'n/a'");
  }

  @Test
  void refusesColumnsThatCannotBeLines() {
    refused(() -> Opened.of(sql("select 1 as a, 2 as `A `"), ""), "columns 1 and 2", "'a'");
    refused(() -> Opened.of(sql("select true as a"), "columns: [a]"), "'a'", "boolean");
    refused(() -> Opened.of(sql("select 1 as year"), ""), "no column", "'year'");
    refused(() -> Opened.of(sql("select null as a, 1 as b"), ""), "'a'", "null");
  }

  @Test
  void readsAllLinesFromOneArray() {
    Opened table = Opened.of(sql("select * from values (1, array(1F, 2F)) t(year, loss)"), "");
    assertThat(table.lines()).containsExactly("loss_0", "loss_1");
    assertThat(table.rows()).containsExactly(row(1, 2));
    refused(() -> Opened.of(sql("select array(1) as a, 2 as b"), ""), "either the array 'a'");
  }

  @Test
  void readsDenseAndSparseVectorsWithTheirNames() {
    Dataset<Row> data =
        new VectorAssembler()
            .setInputCols(new String[] {"a", "b", "c", "d"})
            .setOutputCol("features")
            .transform(sql("select * from values (1, 2, 3, 4), (0, 0, 7, 0) t(a, b, c, d)"));
    Opened table = Opened.of(data, "columns: [features]");
    assertThat(table.lines()).containsExactly("a", "b", "c", "d");
    assertThat(table.rows()).containsExactly(row(1, 2, 3, 4), row(0, 0, 7, 0));
  }

  @Test
  void readsACatalogTableWithoutItsPartitionColumn() {
    sql("select * from values (1.5D, 7), (2.5D, 8) t(a, batch)")
        .write()
        .partitionBy("batch")
        .saveAsTable("wide_source");
    try {
      Opened table = inCatalog("table: default.wide_source, filter: batch = 8");
      assertThat(table.rows()).containsExactly(row(2.5));
      assertThat(table.warnings()).contains("'batch' (a partition column)");
      assertThat(table.provenance().format()).isEqualTo("table");
      refused(() -> inCatalog("table: no_such"), "no_such", "scenarios.table");
    } finally {
      sql("drop table wide_source");
    }
  }

  private static Opened inCatalog(String settings) {
    return Opened.of(
        Scenarios.open(new SparkEngine(TestSpark.session(), null), Opened.source(settings)));
  }
}
