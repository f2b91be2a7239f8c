package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.sql;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.local.LocalEngine;
import io.tailbound.problem.Values;
import io.tailbound.storage.Storage;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that would be misread get a warning or a refusal. {@link Opened} runs both engines. */
class MisreadingTest {
  private static final String LONG = "long: {scenario: [year], line: lob, value: loss, count: 9}";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"Year", "TRIAL_ID", "SimNo", "Period Id", "yearid", "Iteration", "Loss Year"})
  void namesAScenarioColumnThatRepeats(String name) {
    Path file = csv(name + ",a,b/1,2,3/2,5,1/2,1,7/");
    assertThat(Opened.at(file, "columns: [a, b]").warnings())
        .contains("'" + name + "' repeats", "scenarios.long");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "year,a,b/2030,2,3/2030,5,1/",
        "year,sample,a,b/1,1,2,3/1,2,5,1/2,1,4,4/",
        "sim,basis,a,b/1,net,2,3/2,net,5,1/"
      })
  void isSilentWhereRowsAreScenarios(String table) {
    assertThat(Opened.at(csv(table), "columns: [a, b]").warnings()).isEmpty();
  }

  @Test
  void findsARepeatThatComesLateInParquet() {
    Path table =
        parquet(
            "select id % 15000 as trial, if(id < 15000, 'eq', 'ws') as peril, sin(id) as a from range(0, 30000, 1, 1)");
    assertThat(Opened.at(table, "columns: [a]").warnings()).contains("'trial' repeats");
    assertThat(Opened.at(table, "where: {peril: eq}, columns: [a]").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Catalogue, A, B",
    "LossTypeCode, 1, 2",
    "PERSPCODE, GU, RL",
    "model_version, 21, 23",
    "kind, Gross, Net",
    "set, HIST, STC"
  })
  void namesAlternativesAndTheirValues(String column, String one, String other) {
    Path file = csv("year,lob,loss,%s/1,a,2,%s/1,a,5,%s/".formatted(column, one, other));
    String values = "'%s', '%s'".formatted(one, other);
    assertThat(Opened.at(file, LONG).warnings()).contains(column, values);
    assertThat(
            Opened.at(
                    file,
                    LONG.replace(
                        "line:",
                        "event: [%s], line:".formatted(column.equals("Catalogue") ? column : "")))
                .warnings())
        .contains(values);
    assertThat(Opened.at(file, "columns: [loss]").warnings()).contains(column, values);
    Opened chosen = Opened.at(file, LONG + ", where: {%s: %s}".formatted(column, other));
    assertThat(chosen.warnings()).isEmpty();
    assertThat(chosen.rows()).containsOnly(row(5), row(0));
  }

  @Test
  void namesTheYearWhereEventsAreTakenForScenarios() {
    Path file = csv("year,event,lob,loss/1,7,a,2/2,8,a,5/");
    assertThat(Opened.at(file, LONG.replace("[year]", "[event]")).warnings())
        .contains("'year' looks like it tells scenarios apart");
  }

  @Test
  void warnsOfAmountsBesideTheLossUntilTheyHaveAFactor() {
    Path file = csv("year,lob,loss,ReinstPrem/1,a,10,2/");
    assertThat(Opened.at(file, LONG).warnings()).contains("{loss: 1, ReinstPrem: -1}");
    Opened ignored =
        Opened.at(file, LONG.replace("value: loss", "value: {loss: 1, reinstprem: 0}"));
    assertThat(ignored.warnings()).isEmpty();
    assertThat(ignored.rows()).contains(row(10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      EVENTID,RATE,PERSPVALUE    | exclude: [rate]
      event_id,frequency,loss    | weight: frequency
      id,Annual Rate,loss        | weight: annual rate
      event,lambda,loss          | long: {scenario: [event]}, weight: lambda
      """)
  void refusesRates(String header, String settings) {
    refused(() -> Opened.at(csv(header + "/1,0.01,5/2,0.02,9/"), settings), "rates", "simulate");
  }

  @Test
  void takesTheFrequencyOfAScenarioForItsWeight() {
    assertThat(Opened.at(csv("scenario,frequency,a/1,3,5/2,1,9/"), "weight: frequency").rows())
        .containsExactly(row(5, 3), row(9, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-99.99", "-999", "-9999"})
  void warnsOfASentinel(String mark) {
    assertThat(Opened.at(csv("a,b/1,2/7,%s/3,5/".formatted(mark))).warnings())
        .contains(mark + ", in 'b'");
    assertThat(Opened.at(csv("year,lob,loss/1,a,20000/1,a,%s/".formatted(mark)), LONG).warnings())
        .contains(mark + ", in 'a'");
  }

  @Test
  void takesTheSameNumberAmongOthersLikeItForAResult() {
    Path table = parquet("select id * 7 % 3001 - 1500 as a from range(0, 3001, 1, 1)");
    assertThat(Opened.at(table).rows()).contains(row(-999));
    assertThat(Opened.at(table).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "RESULTS, 1, values to losses",
    "LOSSES, -1, values to results",
    "LOSSES, 1, ''",
    "RESULTS, -1, ''"
  })
  void judgesTheSigns(Values values, int sign, String advice) {
    Path table =
        parquet(
            "select %s * (pow(id %% 17, 3) - if(id = 0, 5, 0)) as a from range(0, 50, 1, 1)"
                .formatted(sign));
    Scenarios scenarios =
        Scenarios.open(new LocalEngine(Storage.withoutSession()), Opened.source(table, ""));
    scenarios.expect(values);
    String warnings = Opened.of(scenarios).warnings();
    assertThat(warnings).contains(advice);
    assertThat(warnings.isEmpty()).isEqualTo(advice.isEmpty());
  }

  private Path csv(String table) {
    return write(folder.resolve("t.csv"), table.replace('/', '\n'));
  }

  private Path parquet(String query) {
    sql(query).write().parquet(folder.resolve("t").toString());
    return folder.resolve("t");
  }
}
