package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.sql;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LongSourceTest {
  private static final String LONG = "long: {scenario: [year], line: contract, value: loss%s}";

  @TempDir Path folder;

  @Test
  void choosingWeightedScenariosGetsAWarning() {
    Path file = write(folder.resolve("plt.csv"), "year,p,wind\n1,0.1,100\n2,0.1,100\n8,0.1,100\n");
    String layout = "weight: p, long: {scenario: [year], count: %d}, where: {year: [1, 2]}";

    assertThat(Opened.at(file, layout.formatted(3)).warnings()).contains("the 1 loss-free ones");
    assertThat(Opened.at(file, layout.formatted(2)).warnings()).doesNotContain("loss-free ones");
  }

  @Test
  void addsUpEventsAndRestoresLossFreeYears() {
    Path file =
        write(
            folder.resolve("ylt.csv"),
            "year;event;contract;loss\n1;1;010;1,5\n3;2; 9 ;4\n1;3;010;2\n1;3;9;7\n1;3;Total;9\n");
    Opened table = Opened.at(file, LONG.formatted(", count: 4"));
    assertThat(table.lines()).containsExactly("9", "010");
    assertThat(table.rows())
        .containsExactlyInAnyOrder(row(7, 3.5), row(4, 0), row(0, 0), row(0, 0));
    assertThat(table.warnings()).contains("'Total'").doesNotContain("count");

    Opened seen = Opened.at(file, LONG.formatted("") + ", columns: ['010']");
    assertThat(seen.rows()).containsExactlyInAnyOrder(row(3.5), row(0));
    assertThat(seen.warnings()).contains("the 2 scenarios seen are taken to be all there are");
    refused(() -> Opened.at(file, LONG.formatted(", count: 1")), "2 scenarios", "count is 1");
  }

  @Test
  void givesTheSameBitsForAnyOrderOfTheRowsAndLeavesNoCopy() throws IOException {
    Dataset<Row> events =
        sql(
            "select id % 50 as year, id % 3 as trial, double(id % 7) as contract,"
                + " exp(id % 41) * sin(id) as loss from range(0, 5000, 1, 3)");
    String settings = "long: {scenario: [year, trial], line: contract, value: loss, count: 150}";
    int cached = TestSpark.session().sparkContext().getPersistentRDDs().size();
    Opened table = Opened.of(events, settings);
    assertThat(table.lines()).containsExactly("0", "1", "2", "3", "4", "5", "6");
    assertThat(table.provenance().scans()).isEqualTo(2);
    assertThat(Opened.of(events.repartition(2), settings).parts()).isEqualTo(table.parts());
    assertThat(TestSpark.session().sparkContext().getPersistentRDDs().size()).isEqualTo(cached);

    assertThat(Opened.of(events, settings + ", scratch: " + folder).rows())
        .containsExactlyInAnyOrderElementsOf(table.rows());
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void addsUpAYearHoweverItIsWrittenAndWarnsOfAlternatives() {
    Path file =
        write(
            folder.resolve("ylt.csv"),
            "year,contract,loss,basis\n7,a,1,net\n007,a,2,net\n7.0,a,4,net\n7.000,a,8,net\n0,a,16,gross\n");
    Opened table = Opened.at(file, LONG.formatted(", count: 3"));
    assertThat(table.rows()).containsExactlyInAnyOrder(row(7), row(8), row(16));
    assertThat(table.warnings()).contains("differ only in 'basis'");
    assertThat(
            Opened.of(events("(1, 'a', 1, 'Total'), (1, 'a', 2, 'Total')"), LONG.formatted(""))
                .rows())
        .containsExactly(row(3));
  }

  @Test
  void takesOneWeightForEachScenario() {
    String rows = "(1, 'a', 2, 0.25), (1, 'b', 3, 0.25), (2, 'a', 4, 0.75)";
    String weighted = LONG.formatted(", count: 2") + ", weight: p";
    assertThat(Opened.of(events(rows), weighted).rows())
        .containsExactlyInAnyOrder(row(2, 3, 0.25), row(4, 0, 0.75));
    refused(() -> Opened.of(events(rows + ", (2, 'b', 1, 0.5)"), weighted), "scenario 2", "'p'");
    refused(
        () -> Opened.of(events(rows), LONG.formatted(", count: 3") + ", weight: p"),
        "1 of the 3 scenarios");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          (1, 'a', 1, 1), (2, 'a', null, 1)          | year 2, contract a, loss empty
          (1, 'a', 1, 1), (2, 'a', double('NaN'), 1) | loss NaN
          (1, 'a', 1, 1), (null, 'a', 1, 1)          | year empty
          (1, 'a', 1, 1), (2, ' ', 1, 1)             | contract empty
          ('1', 'a', 1, 1), ('Total', 'a', 1, 1)     | year Total
          ('1', 'a', 1, 1), ('Average', 'a', 1, 1)   | year Average
          (1, 'a', 1, 'wind'), (1, 'a', 1, 'Total')  | its 'p' marks it as a total
          (1, 'Fire', 1, 1), (2, 'fire', 1, 1)       | 'Fire' and 'fire'
          """)
  void refusesARowThatItCannotPlace(String rows, String cause) {
    refused(() -> Opened.of(events(rows), LONG.formatted("")), cause);
  }

  private static Dataset<Row> events(String rows) {
    return sql("select * from values " + rows + " t(year, contract, loss, p)");
  }
}
