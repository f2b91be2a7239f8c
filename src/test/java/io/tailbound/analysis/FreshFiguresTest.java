package io.tailbound.analysis;

import static io.tailbound.analysis.Replicates.NORMAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.analysis.EventBook.Loss;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.Estimate;
import io.tailbound.result.Frontier;
import io.tailbound.result.Gain;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.table.MemoryTable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The estimates for fresh scenarios, against the closed forms of the mixes that were found. */
class FreshFiguresTest {
  private static final double ALPHA = 0.95;
  private static final String MEASURED = "limits: [{name: capital, alpha: 0.95}]\n";
  private static final String LIMITED = "limits: [{name: capital, alpha: 0.95, max: 4}]\n";
  private static final String BOUNDED = "bounds: {max: 1}\n";

  /** About half of its lines end on a bound. */
  private static final NormalBook WIDE = NormalBook.of(24, 0, 0.25);

  private static double mean(List<Mix> mixes, ToDoubleFunction<Mix> figure) {
    return mixes.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static double share(List<Mix> mixes, Predicate<Mix> test) {
    return mean(mixes, mix -> test.test(mix) ? 1 : 0);
  }

  /**
   * The table's figure is wrong beyond chance. The estimate is right to within chance and a quarter
   * of that error, which is what the bootstrap may miss.
   */
  private static void assertCorrects(
      List<Mix> mixes,
      ToDoubleFunction<Mix> table,
      ToDoubleFunction<Mix> fresh,
      ToDoubleFunction<Mix> truth) {
    ToDoubleFunction<Mix> error = mix -> table.applyAsDouble(mix) - truth.applyAsDouble(mix);
    double bias = mean(mixes, error);
    double chance =
        Math.sqrt(mean(mixes, mix -> Math.pow(error.applyAsDouble(mix) - bias, 2)) / mixes.size());

    assertThat(Math.abs(bias)).isGreaterThan(4 * chance);
    assertThat(mean(mixes, fresh))
        .isCloseTo(mean(mixes, truth), within(Math.abs(bias) / 4 + 2.5 * chance));
  }

  private static void assertCorrectsCapitalAndResult(NormalBook book, List<Mix> mixes) {
    assertCorrects(mixes, Mix::capital, mix -> mix.fresh().capital(), mix -> book.cvar(mix, ALPHA));
    assertCorrects(mixes, Mix::expectedResult, mix -> mix.fresh().expectedResult(), book::result);
  }

  @Test
  void theSandwichCorrectsEveryFigureOfAFewLines() {
    NormalBook book = NormalBook.of(8, 0.2, 0.3);
    String limits = "limits: [{name: capital, alpha: 0.95, max: 4}, {name: mild, alpha: 0.8}]";

    List<Mix> mixes = book.optima(limits, 1000, 200);

    assertCorrectsCapitalAndResult(book, mixes);
    assertCorrects(
        mixes,
        mix -> mix.limits().get(1).cvar(),
        mix -> mix.fresh().limits().get(1),
        mix -> book.cvar(mix, 0.8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LIMITED + BOUNDED,
        LIMITED + "bounds: {max: 1, step: 0.125}\nsolver: {mip_gap: 0.05}",
        LIMITED
            + BOUNDED
            + "constraints: [{name: panel, count: all, max: 10}]\nsolver: {mip_gap: 0.2}",
        MEASURED + BOUNDED + "objective: {kind: min-cvar, min_result: 2}",
        MEASURED + BOUNDED + "objective: {kind: max-rorac}"
      })
  void theBootstrapCorrectsAWideBook(String yaml) {
    assertCorrectsCapitalAndResult(WIDE, WIDE.optima(yaml, 1000, 40));
  }

  @Test
  void theBootstrapCorrectsAUtility() {
    String utility =
        "objective: {kind: max-utility, utility: {kind: exponential, risk_aversion: 0.3}}";

    List<Mix> mixes = WIDE.optima(MEASURED + BOUNDED + utility, 1000, 60);

    // The loss is (exp(-a X) - 1) / a, and exp(-a X) is lognormal.
    assertCorrects(
        mixes,
        mix -> mix.objective().value(),
        mix -> mix.fresh().objective(),
        mix -> Math.expm1(-0.3 * WIDE.result(mix) + Math.pow(0.3 * WIDE.sd(mix), 2) / 2) / 0.3);
  }

  /** The book in force is the true optimum, so every gain on a table is the optimism's. */
  @Test
  void theIntervalsHoldTheTrueOptimumAndFindNoGainOverIt() {
    NormalBook book = NormalBook.of(16, 0.2, 0.2);
    double sd = 4 / (NormalBook.standardCvar(ALPHA) - 0.8);
    double best = 0.8 * sd;
    String inForce =
        Tables.names(16).stream()
            .map(name -> name + ": {current: " + sd / 4 + "}")
            .collect(Collectors.joining(", ", "lines: {", "}"));

    List<Mix> mixes = book.optima(LIMITED + inForce, 1000, 100);

    assertThat(mean(mixes, Mix::expectedResult)).isGreaterThan(1.05 * best);
    assertThat(share(mixes, mix -> mix.objective().interval().contains(-best)))
        .isBetween(0.9, 0.99);
    assertThat(
            share(
                mixes, mix -> mix.gain().objective().interval().contains(book.result(mix) - best)))
        .isGreaterThanOrEqualTo(0.9);
    assertThat(mean(mixes, mix -> mix.gain().riskAdjusted().value())).isLessThan(0.02 * best);
  }

  @Test
  void aGivenMixGainsWithThePairedErrorOfItsChanges() {
    String yaml = MEASURED + "lines: {line0: {current: 50}, line1: {current: 1}}";

    Result result =
        Analysis.evaluate(
            Replicates.problem(yaml, 2),
            NormalBook.of(2, 1, 1).draw(10_000, 1),
            new double[] {50, 3},
            Progress.NONE);

    Gain gain = result.mix().gain();
    Estimate objective = gain.objective();
    assertThat(objective.stdError()).isCloseTo(2 / Math.sqrt(10_000), withinPercentage(3));
    assertThat(objective.value())
        .isCloseTo(result.mix().expectedResult() - result.current().expectedResult(), within(1e-9));
    assertThat(gain.riskAdjusted()).isNull();
    assertThat(result.mix().fresh()).isNull();
  }

  /** The share of 60 runs is uncertain by 4 points. */
  @ParameterizedTest
  @ValueSource(strings = {BOUNDED, "bounds: {max: 1, step: 0.125}\nsolver: {mip_gap: 0.05}"})
  void aConfidenceAllowsForTheOptimism(String rules) {
    String limit = "limits: [{name: capital, alpha: 0.95, max: 4, confidence: 0.9}]\n";

    List<Mix> mixes = WIDE.optima(limit + rules, 1000, 60);

    assertThat(share(mixes, mix -> WIDE.cvar(mix, ALPHA) <= 4)).isGreaterThan(0.8);
    assertThat(mean(mixes, mix -> WIDE.cvar(mix, ALPHA))).isGreaterThan(0.8 * 4);
  }

  /** A year has two events, in which each line's loss is normal with a mean of 0. */
  @Test
  void theBootstrapCorrectsAnOccurrenceLimit() {
    int lines = 16;
    String yaml =
        Tables.names(lines).stream()
                .map(name -> name + ": {premium: 1}")
                .collect(Collectors.joining(", ", "lines: {", "}\n"))
            + "limits: [{alpha: 0.95, basis: occurrence, max: 4}]";
    ResolvedProblem problem =
        Problem.parse(yaml).withValues(Values.LOSSES).resolve(Tables.names(lines));
    List<Mix> mixes = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int run = 0; run < 30; run++) {
      List<Loss> losses =
          IntStream.range(0, 800 * 2 * lines)
              .mapToObj(
                  k ->
                      new Loss(
                          k / (2 * lines),
                          k / lines % 2,
                          "north",
                          k % lines,
                          random.nextGaussian()))
              .toList();
      EventBook book = EventBook.of(lines, 800, losses).scannedFor(problem);
      mixes.add(Analysis.solve(problem, book, Progress.NONE).mix());
    }

    // The larger of two normals has the quantile function of one at the root of the probability.
    double cvar =
        IntStream.range(0, 10_000)
            .mapToDouble(k -> ALPHA + (1 - ALPHA) * (k + 0.5) / 10_000)
            .map(p -> NORMAL.inverseCumulativeProbability(Math.sqrt(p)))
            .average()
            .orElseThrow();
    assertCorrects(mixes, Mix::capital, mix -> mix.fresh().capital(), mix -> cvar * WIDE.sd(mix));
  }

  @ParameterizedTest
  @ValueSource(strings = {BOUNDED, "bounds: {max: 1, step: 0.05}"})
  void aSearchOfResamplesCorrectsAVarLimit(String bounds) {
    NormalBook book = NormalBook.of(12, 0.1, 0.2);
    String yaml =
        "limits: [{alpha: 0.9, measure: var, max: 2}]\nsolver: {mip_gap: 0.01}\n" + bounds;

    List<Mix> mixes = book.optima(yaml, 400, 5);

    assertCorrects(
        mixes,
        mix -> mix.limits().get(0).valueAtRisk(),
        mix -> mix.fresh().limits().get(0),
        mix -> book.valueAtRisk(mix, 0.9));
  }

  @Test
  void theMarginOfOneLinesVarIsTheErrorOfAQuantile() {
    int rows = 20_000;
    String yaml =
        "limits: [{alpha: 0.95, measure: var, max: 4, confidence: 0.95}]\nbounds: {max: 9}";

    Result result = NormalBook.of(1, 0.2, 0.2).solve(yaml, rows, 1);

    double z = NORMAL.inverseCumulativeProbability(0.95);
    double error = Math.sqrt(ALPHA * (1 - ALPHA) / rows) / NORMAL.density(z);
    LimitFigures limit = result.mix().limits().get(0);
    assertThat(limit.margin())
        .isCloseTo(z * error * result.mix().lines().get(0).exposure(), withinPercentage(15));
    assertThat(limit.valueAtRisk() + limit.margin()).isCloseTo(4, withinPercentage(0.01));
    assertThat(limit.binding()).isTrue();
    assertThat(result.warnings()).isEmpty();
  }

  /** Without its VaR limit the problem has no optimum, from which to take a margin. */
  @Test
  void aCvarLimitBesideAVarLimitGetsTheMarginOfTheSearchedMix() {
    String yaml =
        """
        limits:
          - {name: pml, alpha: 0.9, measure: var, max: 4}
          - {name: part, alpha: 0.9, max: 2, lines: [line1], confidence: 0.95}
        solver: {mip_gap: 0.01}
        """;

    LimitFigures part = NormalBook.of(2, 0.2, 0.3).solve(yaml, 2000, 1).mix().limits().get(1);

    assertThat(part.margin()).isBetween(1.5 * part.stdError(), 2.5 * part.stdError());
    assertThat(part.cvar() + part.margin()).isLessThanOrEqualTo(2 + 1e-9);
  }

  @Test
  void aMarginThatAllowsNoMixProvesNoConflictUnderAVarLimit() {
    String yaml =
        """
        limits: [{alpha: 0.9, measure: var, max: 0.5, confidence: 0.95}]
        lines: {line0: {min: 0.47, max: 1}}
        """;
    double[] results =
        IntStream.range(0, 1000)
            .mapToDouble(k -> 0.28 + NORMAL.inverseCumulativeProbability((k + 0.5) / 1000))
            .toArray();

    Result result =
        Replicates.solve(yaml, new MemoryTable(Tables.names(1), new double[][] {results}, null));

    assertThat(result.mix().limits().get(0).valueAtRisk()).isCloseTo(0.5, within(1e-6));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("too narrowly"));
  }

  @Test
  void theScenariosThatItAsksForMakeTheOptimismSmall() {
    String yaml = LIMITED + BOUNDED;
    long needed = WIDE.solve(yaml, 2000, 1).mix().fresh().scenariosForSmallOptimism();

    Mix larger = WIDE.solve(yaml, (int) needed, 2).mix();

    assertThat(larger.fresh().capital() / larger.capital()).isBetween(1.003, 1.012);
  }

  @Test
  void aSampleOfTheTableGivesTheWholeTablesEstimateEveryTime() {
    String yaml = "limits: [{name: capital, alpha: 0.99, max: 6}]\n" + BOUNDED;
    String scanned = yaml + "solver: {sample_rows: 3000}";

    Mix whole = WIDE.solve(yaml, 20_000, 1).mix();
    Mix sampled = WIDE.solve(scanned, 20_000, 1).mix();

    assertThat(sampled.fresh().capital() - 6)
        .isCloseTo(whole.fresh().capital() - 6, withinPercentage(40));
    assertThat(WIDE.solve(scanned, 20_000, 1).mix().fresh()).isEqualTo(sampled.fresh());
  }

  /** At the lowest limit every line is fitted to the tail. At the others they are on their max. */
  @Test
  void aFrontierWarnsOfAnyPointWithNoEstimate() {
    String yaml = "limits: [{name: capital, alpha: 0.9}]\n" + BOUNDED;

    Frontier frontier =
        FrontierAnalysis.trace(
            Replicates.problem(yaml, 90),
            NormalBook.of(90, 0.08, 0.1).draw(1000, 1),
            0.5,
            40.0,
            3,
            Progress.NONE);

    assertThat(frontier.points().get(0).mix().fresh()).isNull();
    assertThat(frontier.points().get(1).mix().fresh()).isNotNull();
    assertThat(frontier.warnings())
        .anyMatch(w -> w.startsWith("At some points: The mix is fitted"));
  }

  @Test
  void aMixFittedToAFewScenariosHasNoEstimate() {
    String yaml = "limits: [{name: capital, alpha: 0.9, max: 6}]";

    Result result = NormalBook.of(90, 0.08, 0.1).solve(yaml, 1000, 1);

    assertThat(result.warnings()).anyMatch(warning -> warning.contains("no estimate of how much"));
    assertThat(result.mix().fresh()).isNull();
    assertThat(result.mix().objective().interval()).isNull();
  }
}
