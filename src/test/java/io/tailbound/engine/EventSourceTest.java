package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.Task;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.problem.Problem;
import io.tailbound.result.Mix;
import io.tailbound.storage.Storage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The events that a scan is given, from each kind of table and on each engine. */
class EventSourceTest {
  private static final int YEARS = 2048;
  private static final String BOOK =
      "weight: p, long: {scenario: [year], event: [model, id], line: contract, value: {loss: 1, back: -2}, count: 2048}";
  private static final String ZONES =
      "{name: a, alpha: 0.9, basis: occurrence, events: {where: {peril: WIND, zone: [1, 2]}}},"
          + " {name: b, alpha: 0.9, events: {where: {model: m0}}}";
  private static final String SMALL = "long: {scenario: [y], event: [e], line: c, value: loss}";
  private static final String OEP = "{alpha: 0.9, basis: occurrence}";
  private static final String WIND = "{alpha: 0.9, events: {where: {peril: wind}}}";

  @TempDir Path folder;

  /** The amounts are small whole numbers, so their sums are exact in any order. */
  private record Loss(
      int year, String model, int id, String peril, int zone, String contract, int loss, int back) {
    static List<Loss> draw() {
      Random random = new Random(1);
      return IntStream.range(0, 6000)
          .mapToObj(
              row ->
                  new Loss(
                      random.nextInt(row % 2 == 0 ? 20 : 1500),
                      "m" + random.nextInt(2),
                      random.nextInt(3),
                      random.nextBoolean() ? "wind" : "quake",
                      random.nextInt(4),
                      "c" + random.nextInt(5),
                      random.nextInt(9),
                      random.nextInt(2)))
          .toList();
    }

    String line() {
      return "%s,%s,%s,%s,%s,%s,%s,%s,%s\n"
          .formatted(year, model, id, peril, zone, contract, loss, back, 1.0 / YEARS);
    }

    int conditions() {
      return (peril.equals("wind") && (zone == 1 || zone == 2) ? 1 : 0)
          + (model.equals("m0") ? 2 : 0);
    }
  }

  @Test
  void everyEngineAndSourceGivesTheEventsOfASimpleGrouping() {
    Path csv = book();
    Dataset<Row> rows =
        TestSpark.session()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(csv.toString());
    Path parquet = folder.resolve("parquet");
    rows.write().parquet(parquet.toString());
    for (Engine engine : engines()) {
      assertThat(sorted(read(engine, csv, BOOK, ZONES))).isEqualTo(grouped());
      assertThat(sorted(read(engine, parquet, BOOK, ZONES))).isEqualTo(grouped());
    }
    assertThat(sorted(read(new SparkEngine(TestSpark.session(), rows), csv, BOOK, ZONES)))
        .isEqualTo(grouped());
    String scratch = BOOK + ", scratch: '" + folder.resolve("scratch") + "'";
    assertThat(sorted(read(portable(), parquet, scratch, ZONES))).isEqualTo(grouped());
  }

  /**
   * A task forgets its events' codes when they grow many, and an array must fit the longest name.
   */
  @Test
  void sparkKeepsApartMoreEventsThanATaskRemembers() {
    Path table = folder.resolve("many");
    String id = "if(id = 7, repeat('x', 400000), string(id % 280000))";
    Opened.sql(
            "select id % 280000 % 700 y, "
                + id
                + " e, if(id % 3 = 0, 'wind', 'hail') peril, id % 2 c, id + 1 loss from range(0, 300000, 1, 1)")
        .write()
        .parquet(table.toString());
    List<Map<String, Double>> years = read(spark(), table, SMALL, WIND);
    assertThat(years).hasSize(700);
    Map<String, Double> cells = new HashMap<>();
    years.forEach(cells::putAll);
    cells.keySet().removeIf(key -> key.startsWith("sum"));
    Map<String, Double> expected = new HashMap<>();
    for (int row = 0; row < 300_000; row++) {
      String event = row == 7 ? "x".repeat(400_000) : Integer.toString(row % 280_000);
      expected.merge(event + " " + (row % 3 == 0 ? 1 : 0) + " " + row % 2, row + 1.0, Double::sum);
    }
    assertThat(cells).isEqualTo(expected);
  }

  @Test
  void aParquetRowWithNoEventOrATotalForOneIsRefused() {
    Path table = folder.resolve("table");
    Map.of(
            "null",
            "each loss needs its event",
            "' '",
            "each loss needs its event",
            "'Total'",
            "its 'e' marks it as a total")
        .forEach(
            (event, cause) -> {
              Opened.sql(
                      "select 1 y, if(id = 0, %s, 'x') e, 'a' c, 5 loss from range(2)"
                          .formatted(event))
                  .write()
                  .mode("overwrite")
                  .parquet(table.toString());
              for (Engine engine : List.of(local(), spark(), portable())) {
                refused(() -> read(engine, table, SMALL, OEP), cause);
              }
            });
  }

  @Test
  void conditionsAreChosenAfterATableIsPrepared() {
    Path csv = book();
    for (Engine writer : engines()) {
      Path out = prepare(writer, csv, BOOK, "{alpha: 0.9}");
      for (Engine reader : List.of(local(), spark(), portable())) {
        assertThat(sorted(read(reader, out, BOOK, ZONES))).isEqualTo(grouped());
      }
      assertThat(sorted(read(local(), prepare(writer, out, "", OEP), "", ZONES)))
          .isEqualTo(grouped());
      assertThat(Opened.at(out).rows()).hasSize(YEARS);
      refused(
          () -> read(local(), out, BOOK.replace("model, id", "id"), OEP),
          "prepared with 'model', 'id'");
      refused(
          () -> read(local(), out, BOOK, WIND.replace("peril", "contract")),
          "unknown column 'contract'",
          "prepare the table again");
      refused(() -> read(local(), out, BOOK, WIND.replace("wind", "wnid")), "Did you mean 'wind'?");
    }
  }

  @Test
  void aPreparedTableRefusesTheLimitsThatItWasNotMadeFor() {
    Path csv = write(folder.resolve("t.csv"), "y,e,peril,c,loss\n1,,wind,a,2\n1,7,hail,a,3\n");
    String noEvent = SMALL.replace("event: [e], ", "");
    refused(
        () -> read(local(), prepare(local(), csv, noEvent, "{alpha: 0.9}"), "", WIND),
        "prepared without its events");
    refused(
        () -> read(local(), prepare(local(), csv, noEvent, WIND), "", OEP),
        "Set scenarios.long.event");
    refused(() -> read(local(), prepare(local(), csv, SMALL, WIND), "", OEP), "nothing in 'e'");
  }

  @Test
  void aConditionOnTheAggregateNeedsNoEvent() {
    Path csv =
        write(folder.resolve("t.csv"), "y,e,peril,c,loss\n1,,wind,a,2\n1,7,wind,a,3\n1,8,,a,4\n");
    for (Engine engine : engines()) {
      assertThat(read(engine, csv, SMALL.replace("event: [e], ", ""), WIND))
          .containsExactly(Map.of(" 1 a", 5.0, " 0 a", 4.0, "sum a", 9.0));
      try (Scenarios scenarios = Scenarios.open(engine, problem(csv, SMALL, WIND))) {
        assertThat(scenarios.provenance().warnings())
            .anyMatch(warning -> warning.contains("nothing in 'peril'"));
      }
    }
  }

  @Test
  void aYearWhoseEventsAreNotToldApartIsNotShownAsOneOccurrence() {
    Path csv =
        write(folder.resolve("t.csv"), "y,peril,c,loss\n1,wind,a,2\n1,wind,a,3\n2,hail,a,1\n");
    Problem problem = problem(csv, "values: losses, " + SMALL.replace("event: [e], ", ""), WIND);
    Mix mix = new Task(local(), problem, Progress.NONE).evaluate(lines -> new double[] {1}).mix();
    assertThat(mix.limits().get(0).cvar()).isEqualTo(5, within(1e-9));
    assertThat(mix.occurrenceExceedance()).isEmpty();
  }

  @Test
  void readsAColumnForEachLineAndJoinsTheSpellingsOfAnEvent() {
    Path csv =
        write(
            folder.resolve("t.csv"),
            "y,e,band,a,b\n1,7,1,1,0\n1,007,2,2,4\n1,7.0,2,8,0\n2,,1,0,0\n");
    String settings = "long: {scenario: [y], event: [e], count: 3}";
    String limit = "{alpha: 0.9, basis: occurrence, events: {where: {band: 2}}}";
    for (Engine engine : engines()) {
      assertThat(read(engine, csv, settings + ", exclude: [band]", limit))
          .containsExactlyInAnyOrder(
              Map.of("7 0 a", 1.0, "7 1 a", 10.0, "7 1 b", 4.0, "sum a", 11.0, "sum b", 4.0),
              Map.of(),
              Map.of());
      refused(
          () -> read(engine, csv, settings, limit),
          "'band', which is read as numbers",
          "scenarios.exclude");
    }
  }

  @Test
  void anOasisEventThatOccursTwiceInAPeriodIsTwoOccurrences() {
    Path csv =
        write(
            folder.resolve("gul_S1_splt.csv"),
            """
            Period,PeriodWeight,EventId,Month,SummaryId,SampleId,Loss
            1,0.25,5,3,1,-1,99
            1,0.25,5,3,1,1,10
            1,0.25,5,9,1,1,20
            1,0.25,5,3,2,1,1
            1,0.25,6,9,2,2,4
            2,0.75,5,3,1,2,7
            """);
    String settings = "ord: {periods: 2, samples: 2}";
    String limit = "{alpha: 0.9, basis: occurrence, events: {where: {Month: 9}}}";
    List<Map<String, Double>> expected =
        List.of(
            Map.of(
                "5 0 1",
                10.0,
                "5 0 2",
                1.0,
                "5 (2) 1 1",
                20.0,
                "sum 1",
                30.0,
                "sum 2",
                1.0,
                "weight",
                0.125),
            Map.of("6 1 2", 4.0, "sum 2", 4.0, "weight", 0.125),
            Map.of("weight", 0.375),
            Map.of("5 0 1", 7.0, "sum 1", 7.0, "weight", 0.375));
    for (Engine engine : engines()) {
      assertThat(read(engine, csv, settings, limit)).containsExactlyInAnyOrderElementsOf(expected);
      Path out = prepare(engine, csv, settings, limit);
      for (Engine reader : engines()) {
        assertThat(read(reader, out, settings, limit))
            .containsExactlyInAnyOrderElementsOf(expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          1,,wind,FL,a,2        | basis: occurrence                        | each loss needs its event in 'e'
          1,Total,wind,FL,a,2   | basis: occurrence                        | 'Total' marks a row of totals
          1,2,wind,Total,a,2    | events: {where: {zone: FL}}              | 'Total' marks a row of totals
          1,2,wind,FL,a,2       | events: {where: {zones: FL}}             | unknown column 'zones'. Did you mean 'zone'?
          1,2,wind,FL,a,2       | events: {where: {peril: [wind, quak]}}   | unknown value 'quak'. Did you mean 'quake'?
          1,2,wind,F.L.,a,2     | events: {where: {zone: [FL, CA]}}        | almost a value asked for
          1,2,wind,FL,a,2       | events: {where: {peril: wind, zone: CA}} | no row has peril in ('wind') and zone in ('CA')
          1,2,wind,FL,a,2       | events: {where: {loss: 2}}               | 'loss', which is read as numbers
          """)
  void refusesWithTheCause(String row, String limit, String cause) {
    Path csv =
        write(
            folder.resolve("t.csv"),
            "y,e,peril,zone,c,loss\n1,1,quake,CA,a,1\n2,1,hail,FL,a,1\n" + row + "\n");
    for (Engine engine : engines()) {
      refused(() -> read(engine, csv, SMALL, "{alpha: 0.9, " + limit + "}"), cause);
    }
  }

  @Test
  void namesTheKeyToAddWhereATableHasNoEvents() {
    Path rows = write(folder.resolve("long.csv"), "y,e,c,loss\n1,1,a,1\n");
    refused(
        () -> read(local(), rows, SMALL.replace("event: [e], ", ""), OEP),
        "Set scenarios.long.event");
    Path wide = write(folder.resolve("wide.csv"), "peril,a,b\nwind,1,2\n");
    refused(() -> read(local(), wide, "", OEP), "basis: occurrence", "scenarios.long.event");
    refused(() -> read(local(), wide, "", WIND), "chooses its events", "scenarios.long.scenario");
    Path oasis =
        write(folder.resolve("gul_S1_splt.csv"), "Period,SummaryId,SampleId,Loss\n1,1,1,5\n");
    refused(() -> read(local(), oasis, "ord: {periods: 2}", OEP), "no EventId");
  }

  @Test
  void refusesAnEventThatOverflowsThoughItsYearDoesNot() {
    Path csv =
        write(folder.resolve("t.csv"), "y,e,c,loss\n1,1,a,1e308\n1,1,a,1e308\n1,2,a,-1e308\n");
    for (Engine engine : engines()) {
      refused(() -> read(engine, csv, SMALL, OEP), "column 'a' is Infinity");
    }
  }

  @Test
  void refusesStoredEventsThatAreCutShortOrMisnumbered() {
    Path csv = write(folder.resolve("t.csv"), "y,e,c,loss\n1,1,a,1\n");
    Dataset<Row> stored =
        TestSpark.session().read().parquet(prepare(local(), csv, SMALL, OEP).toString());
    String name = stored.columns()[2];
    for (String damage : List.of("substring(%s, 1, 20)", "concat(X'07', substring(%s, 2))")) {
      Dataset<Row> damaged =
          stored
              .withColumn(name, functions.expr(damage.formatted(name)))
              .withMetadata(name, stored.schema().apply(name).metadata());
      refused(
          () -> read(new SparkEngine(TestSpark.session(), damaged), csv, "", OEP),
          "events are not as prepare wrote them");
    }
  }

  /** Most years have rows in both files. */
  private Path book() {
    List<Loss> all = Loss.draw();
    for (int file = 0; file < 2; file++) {
      String rows =
          all.subList(3000 * file, 3000 * (file + 1)).stream()
              .map(Loss::line)
              .collect(Collectors.joining());
      write(
          folder.resolve("csv/" + file + ".csv"),
          "year,model,id,peril,zone,contract,loss,back,p\n" + rows);
    }
    return folder.resolve("csv");
  }

  private static List<String> grouped() {
    List<Map<String, Double>> years = new ArrayList<>();
    IntStream.range(0, YEARS)
        .forEach(year -> years.add(new TreeMap<>(Map.of("weight", 1.0 / YEARS))));
    for (Loss row : Loss.draw()) {
      for (String key : List.of("sum", row.model + "/" + row.id + " " + row.conditions())) {
        years.get(row.year).merge(key + " " + row.contract, row.loss - 2.0 * row.back, Double::sum);
      }
    }
    years.forEach(year -> year.values().removeIf(value -> value == 0));
    return sorted(years);
  }

  private static List<String> sorted(List<Map<String, Double>> scenarios) {
    return scenarios.stream().map(Object::toString).sorted().toList();
  }

  private static Problem problem(Path path, String settings, String limits) {
    String limited =
        limits.replace("{alpha", "{name: capital, alpha").replace("alpha", "max: 1, alpha");
    return Problem.parse(
        "{scenarios: {path: '%s', %s}, limits: [%s]}".formatted(path, settings, limited));
  }

  private static List<Map<String, Double>> read(
      Engine engine, Path path, String settings, String limits) {
    return EventScan.of(Scenarios.open(engine, problem(path, settings, limits)));
  }

  private Path prepare(Engine engine, Path path, String settings, String limits) {
    Path out = folder.resolve("from-" + path.getFileName());
    try (Scenarios scenarios = Prepare.open(engine, problem(path, settings, limits), false)) {
      Prepare.write(scenarios, out.toString(), true);
    }
    return out;
  }

  private static Engine local() {
    return new LocalEngine(Storage.withoutSession());
  }

  private static Engine spark() {
    return new SparkEngine(TestSpark.session(), null);
  }

  private static Engine portable() {
    SparkSession session = TestSpark.session().newSession();
    session.conf().set("spark.tailbound.runner", "portable");
    return new SparkEngine(session, null);
  }

  private static List<Engine> engines() {
    return List.of(local(), spark());
  }
}
