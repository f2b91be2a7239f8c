package io.tailbound.analysis;

import static io.tailbound.analysis.Replicates.MEAN;
import static io.tailbound.analysis.Replicates.NORMAL;
import static io.tailbound.analysis.Replicates.SD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.analysis.Replicates.Design;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.table.MemoryTable;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Standard errors against closed forms, and against the spread over repeated solves. */
class ErrorBarsTest {
  private static final double ALPHA = 0.9;
  private static final String LIMITED = "limits: [{name: capital, alpha: 0.9, max: 100}]\n";
  private static final String MEASURED = "limits: [{name: capital, alpha: 0.9}]\n";
  private static final String CONFIDENT =
      "limits: [{name: capital, alpha: 0.9, max: 100, confidence: 0.9}]\n";
  private static final String FIXED_SUM =
      "constraints: [{name: sum, sum: all, min: 40, max: 40}]\n";

  // For a standard normal loss Z with quantile Q, the term T is (Z - Q)+ / (1 - alpha).
  private static final double Q = NORMAL.inverseCumulativeProbability(ALPHA);
  private static final double CVAR = NORMAL.density(Q) / (1 - ALPHA);
  private static final double TERM_VARIANCE =
      (1 + Q * Q - Q * CVAR) / (1 - ALPHA) - Math.pow(CVAR - Q, 2);

  /** The best expected result per unit of sd. */
  private static final double SHARPE =
      Math.sqrt(
          IntStream.range(0, MEAN.length)
              .mapToDouble(line -> Math.pow(MEAN[line] / SD[line], 2))
              .sum());

  /** The default holds this table in memory, and the other samples it in scans. */
  @ParameterizedTest
  @ValueSource(strings = {"", "solver: {sample_rows: 5000}"})
  void agreeWithTheClosedFormsOfANormalBook(String solver) {
    int rows = 100_000;
    Mix mix = Replicates.solve(LIMITED + solver, Design.PLAIN.draw(rows, 1)).mix();

    double sd = 100 / (CVAR - SHARPE);
    double price = SHARPE / (CVAR - SHARPE);
    // The Lagrangian's term is sd * (Z + price * T), and Z and T have a covariance of 1.
    double error = sd * Math.sqrt((1 + 2 * price + price * price * TERM_VARIANCE) / rows);
    assertThat(mix.objective().stdError()).isCloseTo(error, withinPercentage(3));
    assertThat(mix.limits().get(0).stdError())
        .isCloseTo(sd * Math.sqrt(TERM_VARIANCE / rows), withinPercentage(3));
    assertThat((double) mix.objective().scenariosForOnePercent())
        .isCloseTo(rows * Math.pow(196 * error / (sd * SHARPE), 2), withinPercentage(6));

    // The book's size moves with its CVaR. It turns with the noise in the other directions' means.
    double size = sd * Math.sqrt(TERM_VARIANCE / rows) / (CVAR - SHARPE);
    double turn =
        sd * Math.sqrt((1 + 2 * price + price * price / (1 - ALPHA)) / rows) / (price * CVAR);
    for (int line = 0; line < MEAN.length; line++) {
      double along = MEAN[line] / SD[line] / SHARPE;
      double expected = Math.hypot(along * size, Math.sqrt(1 - along * along) * turn) / SD[line];
      assertThat(mix.lines().get(line).stdError()).isCloseTo(expected, withinPercentage(8));
    }
  }

  @Test
  void aGivenMixHasTheErrorsOfItsMeanAndItsCvar() {
    int rows = 50_000;
    String yaml =
        "limits: [{name: a, alpha: 0.9}, {name: b, alpha: 0.9, above_mean: true, lines: [line0]}]";
    Mix mix =
        Analysis.evaluate(
                Replicates.problem(yaml, 4),
                Design.PLAIN.draw(rows, 2),
                new double[] {1, 1, 0, 0},
                Progress.NONE)
            .mix();

    double root = Math.sqrt(rows);
    assertThat(mix.objective().stdError()).isCloseTo(5 / root, withinPercentage(2));
    assertThat(mix.limits().get(0).stdError())
        .isCloseTo(5 * Math.sqrt(TERM_VARIANCE) / root, withinPercentage(4));
    assertThat(mix.limits().get(1).stdError())
        .isCloseTo(3 * Math.sqrt(TERM_VARIANCE - 1) / root, withinPercentage(4));
    assertThat(mix.lines()).allMatch(line -> line.stdError() == null);
  }

  static Stream<Arguments> problems() {
    return Stream.of(
        Arguments.of(Design.WEIGHTED, LIMITED),
        Arguments.of(Design.GROUPED, LIMITED),
        Arguments.of(
            Design.PLAIN,
            """
            limits:
              - {name: capital, alpha: 0.9, max: 100}
              - {name: part, alpha: 0.8, max: 55, above_mean: true, lines: [line0, line1]}
            """),
        Arguments.of(
            Design.PLAIN, MEASURED + "objective: {cost_of_capital: {rate: 0.003, exponent: 2}}"),
        Arguments.of(
            Design.PLAIN, MEASURED + "objective: {cost_of_capital: {rate: 2, above: 100}}"),
        Arguments.of(
            Design.PLAIN,
            LIMITED + "lines: {line0: {current: 40}}\nturnover: {max: 38, cost: 0.02}"),
        Arguments.of(Design.PLAIN, MEASURED + "objective: {kind: min-cvar, min_result: 50}"),
        Arguments.of(Design.PLAIN, MEASURED + FIXED_SUM + "objective: {kind: max-rorac}"),
        Arguments.of(
            Design.PLAIN,
            MEASURED
                + "objective: {kind: max-utility, utility: {kind: exponential, risk_aversion: 0.01}}"));
  }

  /** The sd of 100 runs is itself uncertain by 7%. */
  @ParameterizedTest
  @MethodSource("problems")
  void agreeWithTheSpreadOverRepeatedSolves(Design design, String yaml) {
    Replicates runs = Replicates.of(yaml, design, design.rows(2000), 100);

    List<Double> ratios = new ArrayList<>();
    ratios.add(
        runs.claimedOverSeen(mix -> mix.objective().value(), mix -> mix.objective().stdError()));
    ratios.add(
        runs.claimedOverSeen(
            mix -> mix.capital() - Replicates.trueCvar(mix, ALPHA),
            mix -> mix.limits().get(0).stdError()));
    IntStream.range(0, MEAN.length)
        .forEach(
            line ->
                ratios.add(
                    runs.claimedOverSeen(
                        mix -> mix.lines().get(line).exposure(),
                        mix -> mix.lines().get(line).stdError())));
    assertThat(ratios).allSatisfy(ratio -> assertThat(ratio).isBetween(0.78, 1.28));
  }

  /** The share of 200 runs is uncertain by 2 points. */
  @ParameterizedTest
  @EnumSource(Design.class)
  void aConfidenceKeepsTheTrueCvarThatOften(Design design) {
    Replicates runs = Replicates.of(CONFIDENT, design, design.rows(2000), 200);

    assertThat(runs.mean(mix -> Replicates.trueCvar(mix, ALPHA) <= 100 ? 1 : 0))
        .isBetween(0.845, 0.955);
  }

  @Test
  void aMarginIsReportedWithItsCostAndTakesNoFurtherScanOfALargeTable() {
    MemoryTable table = Design.PLAIN.draw(200_000, 3);
    Result plain = Replicates.solve(LIMITED, table);
    Result cautious = Replicates.solve(CONFIDENT, table);

    LimitFigures limit = cautious.mix().limits().get(0);
    assertThat(limit.cvar() + limit.margin()).isCloseTo(100, withinPercentage(1e-6));
    assertThat(limit.margin()).isCloseTo(Q * limit.stdError(), withinPercentage(6));
    // With no bound reached, the book scales with its limit.
    assertThat(limit.marginCost())
        .isCloseTo(plain.mix().expectedResult() * limit.margin() / 100, withinPercentage(0.01));
    assertThat(cautious.warnings()).isEmpty();
    assertThat(cautious.scans()).isEqualTo(plain.scans());
  }

  @Test
  void addNoScan() {
    MemoryTable table = Design.GROUPED.draw(50_000, 4);
    List<String> events = new ArrayList<>();
    ScenarioTable watched =
        new ScenarioTable() {
          @Override
          public List<String> lines() {
            return table.lines();
          }

          @Override
          public String name() {
            return table.name();
          }

          @Override
          public <P extends Serializable> List<P> run(Scan<P> scan) {
            events.add("pass");
            return table.run(scan);
          }
        };
    Progress progress =
        new Progress() {
          @Override
          public void scanFinished(
              int scan,
              long scenarios,
              double objective,
              double lowerBound,
              double gap,
              double breach) {
            events.add(gap <= 1e-8 ? "proof" : "no proof");
          }
        };

    Result result = Analysis.solve(Replicates.problem(LIMITED, 4), watched, progress);

    assertThat(events).endsWith("proof").containsOnlyOnce("proof");
    assertThat(events)
        .filteredOn("pass"::equals)
        .as("the pilot and the scans")
        .hasSize(1 + result.scans());
    assertThat(result.mix().objective().stdError()).isPositive();
    assertThat(result.mix().lines()).allMatch(line -> line.stdError() > 0);
  }
}
