package io.tailbound.simulation;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.engine.local.LocalEngine;
import io.tailbound.problem.EventsSection;
import io.tailbound.simulation.EventYears.Hit;
import io.tailbound.storage.Storage;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks drawn years against closed forms. Commons Math, which draws nothing, gives the beta law.
 */
class EventYearsTest {
  private static final int YEARS = 100_000;

  /** A sample may be this many standard errors from the truth. */
  private static final double ERRORS = 4;

  private static final String HEADER = "EventId,Rate,Mean,StdDevI,StdDevC,ExpValue/";

  /** Each event's rate, mean, independent and correlated deviations, and exposure. */
  private static final double[][] EVENTS = {
    {0.9, 10, 4, 2, 100}, {0.2, 50, 60, 40, 2000}, {0.03, 700, 0, 250, 1000}
  };

  @TempDir Path folder;

  @Test
  void hasTheMeanVarianceAndOccurrenceCurveOfACompoundPoissonLaw() {
    StringBuilder table = new StringBuilder(HEADER);
    for (int i = 0; i < EVENTS.length; i++) {
      table.append(i).append(Arrays.toString(EVENTS[i]).replace('[', ',').replace(']', '/'));
    }
    EventYears years = open(table.toString(), "").years();
    List<double[]> losses =
        LongStream.rangeClosed(1, YEARS)
            .mapToObj(year -> years.year(year).stream().mapToDouble(Hit::loss).toArray())
            .toList();
    double mean = sum(e -> e[0] * e[1]);
    double variance = sum(e -> e[0] * (e[1] * e[1] + Math.pow(e[2] + e[3], 2)));
    double[] totals = losses.stream().mapToDouble(year -> Arrays.stream(year).sum()).toArray();

    assertThat(Arrays.stream(totals).sum() / YEARS)
        .isCloseTo(mean, within(ERRORS * Math.sqrt(variance / YEARS)));
    assertThat(Arrays.stream(totals).map(total -> Math.pow(total - mean, 2)).sum() / YEARS)
        .isCloseTo(variance, withinPercentage(8));
    for (double level : new double[] {0, 5, 20, 100, 500, 950}) {
      double exceeded =
          1
              - Math.exp(
                  -sum(
                      e ->
                          e[0]
                              * (1
                                  - law(e[1] / e[4], (e[2] + e[3]) / e[4])
                                      .cumulativeProbability(level / e[4]))));
      double seen =
          losses.stream()
              .filter(year -> Arrays.stream(year).anyMatch(loss -> loss > level))
              .count();
      assertThat(seen / YEARS)
          .as("above %s", level)
          .isCloseTo(exceeded, within(ERRORS * Math.sqrt(exceeded * (1 - exceeded) / YEARS)));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.02, 40", "0.3, 0.2", "1, 1", "2.5, 3e5", "900, 4000", "50, 0.5"})
  void invertsTheBetaLaw(double alpha, double beta) {
    BetaDistribution lower = new BetaDistribution(alpha, beta);
    for (double score : new double[] {-4.5, -2, -0.1, 0, 0.1, 1.5, 2.2}) {
      double x =
          SecondaryUncertainty.quantile(
              org.apache.commons.statistics.distribution.BetaDistribution.of(alpha, beta), score);
      assertThat(lower.cumulativeProbability(x))
          .as("at %s", score)
          .isCloseTo(Scores.above(-score), withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-10, -6, 6, 10})
  void reachesBothEndsOfTheLaw(double score) {
    // The beta law with the shapes 1 and b has the quantile 1 - (1 - p)^(1/b).
    double exact = -Math.expm1(Scores.logAbove(score) / 500);
    assertThat(
            SecondaryUncertainty.quantile(
                org.apache.commons.statistics.distribution.BetaDistribution.of(1, 500), score))
        .isCloseTo(exact, withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"10, 0, 0", "5, 5, 0.25", "0, 10, 1"})
  void oneEventHitsAllItsLinesAndSharesTheCorrelatedPart(int own, int shared, double correlation) {
    String row = ",7,0.5,500,%s,%s,1000/".formatted(own, shared);
    EventYears years = open("Contract," + HEADER + "a" + row + "b" + row, "").years();
    double products = 0;
    int count = 0;
    for (int year = 1; year <= 20_000; year++) {
      List<Hit> hits = years.year(year);
      for (int at = 0; at < hits.size(); at += 2, count++) {
        assertThat(hits.get(at + 1))
            .extracting(Hit::occurrence, Hit::event, Hit::line)
            .containsExactly(at / 2 + 1, "7", "b");
        products += (hits.get(at).loss() - 500) * (hits.get(at + 1).loss() - 500) / 100;
      }
    }
    assertThat(products / count).isCloseTo(correlation, within(ERRORS * Math.sqrt(2.0 / count)));
  }

  @Test
  void drawsAllOrNothingWhereNoBetaLawIsSoWide() {
    EventSimulation wide = open(HEADER + "1,1,25,90,0,100/", "");
    List<Double> losses =
        LongStream.rangeClosed(1, 10_000)
            .boxed()
            .flatMap(year -> wide.years().year(year).stream())
            .map(Hit::loss)
            .toList();
    assertThat(losses).containsOnly(0.0, 100.0);
    assertThat(losses.stream().mapToDouble(loss -> loss).average().orElseThrow())
        .isCloseTo(25, within(ERRORS * 0.44));
    assertThat(wide.warnings()).singleElement().asString().contains("whole exposure or nothing");
  }

  @Test
  void warnsOfAnEventThatItsKeysCutInParts() {
    String table = "EventId,Zone,Rate,Mean/1,FL,0.01,100/%s,GA,0.01,100/";
    String keys = "event: [EventId, Zone]";

    assertThat(open(table.formatted(1), keys).warnings()).anyMatch(w -> w.contains("parts of one"));
    assertThat(open(table.formatted(2), keys).warnings())
        .noneMatch(w -> w.contains("parts of one"));
  }

  @Test
  void readsOtherHeadingsAndDoesNotDependOnTheOrderOfTheRows() {
    List<List<Object>> rows = open(HEADER + "1,0.5,10,1,2,99/2,0.7,20,3,0,99/", "").head(50);
    String renamed =
        "Persp,No,Often,Amount,Own,Shared,Sum insured/GR,2,0.7,20,3,0,99/GU,2,0.7,30,3,0,99/GR,1,0.5,10,1,2,99/";
    String keys =
        "event: No, rate: Often, mean: Amount, sd_independent: Own, sd_correlated: Shared, exposure: Sum insured";
    assertThat(open(renamed, keys + ", where: {Persp: GR}").head(50)).isEqualTo(rows).hasSize(50);
    refused(() -> open(renamed, keys), "another row for this line", "events.where");
  }

  @Test
  void copiesTheLabelsOfEachEventAndLineToTheDrawnRows() {
    String table =
        "ModelCode,EventId,Treaty,Zone,Year,Rate,Loss/27,1,a,FL,0,0.5,10/27,1,b,GA,0,0.5,20/5,1,a,,0,0.5,30/";
    EventSimulation drawn = open(table, "labels: [zone, modelcode]");
    assertThat(drawn.headings())
        .map(heading -> heading.name())
        .endsWith("loss", "Zone", "ModelCode");
    assertThat(drawn.head(100).stream().map(row -> row.subList(2, 7).toString()).distinct())
        .containsExactlyInAnyOrder(
            "[27/1, a, 10.0, FL, 27]", "[27/1, b, 20.0, GA, 27]", "[5/1, a, 30.0, , 5]");
    refused(() -> open(table, "labels: [year]"), "a column 'Year' of their own");
    refused(() -> open(table, "labels: [peril]"), "events.labels", "unknown column 'peril'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      EventId,Loss/1,5/                                   | a column for the rate
      EventId,Rate,Loss,StdDev/1,0.1,5,2/                 | a column for the exposure
      EventId,Rate,Loss/1,-0.1,5/                         | Rate must be a finite number of at least 0
      EventId,Rate,Loss/1,0,5/                            | rates add up to 0
      EventId,Rate,Loss/1,0.1,5/Total,0.1,5/              | not a total
      EventId,Rate,Loss,StdDev,ExpValue/1,0.1,5,2,4/      | must not exceed the exposure
      EventId,Treaty,Rate,Loss/1,a,0.1,5/1,b,0.2,5/       | the rate 0.2 in another row
      """)
  void refusesATableWithTheCause(String table, String cause) {
    refused(() -> open(table, ""), cause);
  }

  private EventSimulation open(String table, String keys) {
    Path file = write(folder.resolve("elt.csv"), table.replace('/', '\n'));
    Storage files = Storage.withoutSession();
    EventsSection events =
        EventSimulation.find("{events: {path: %s, %s}}".formatted(file, keys), files).orElseThrow();
    return EventSimulation.open(new LocalEngine(files), events, YEARS, 1, false);
  }

  private static BetaDistribution law(double mean, double sd) {
    double alpha = mean * mean * (1 - mean) / (sd * sd) - mean;
    return new BetaDistribution(alpha, alpha * (1 - mean) / mean);
  }

  private static double sum(ToDoubleFunction<double[]> term) {
    return Arrays.stream(EVENTS).mapToDouble(term).sum();
  }
}
