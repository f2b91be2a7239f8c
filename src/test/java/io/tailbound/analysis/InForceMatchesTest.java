package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.problem.MaxResult;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Status;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The frontier's two mixes at the capital and at the result of the book in force. */
class InForceMatchesTest {
  private static final String LIMIT = "limits: [{name: capital, alpha: 0.9, max: 40}]\n";

  /** Both lines lose in the worst of ten years. One earns 0.8 on 10, and the other 1.5 on 30. */
  private static final Tables.Data PAIR =
      new Tables.Data(
          new double[][] {{-10, 2, 2, 2, 2, 2, 2, 2, 2, 2}, {-30, 5, 5, 5, 5, 5, 5, 5, 5, 5}},
          null);

  private static final Tables.Data HEAVY = Tables.draw(Tables.Kind.HEAVY, 6000, 5, new Random(3));

  private static String inForce(double... exposures) {
    return IntStream.range(0, exposures.length)
        .mapToObj(i -> Tables.names(exposures.length).get(i) + ": {current: " + exposures[i] + "}")
        .collect(Collectors.joining(", ", "lines: {", "}\n"));
  }

  private static Frontier onPair(String text) {
    ResolvedProblem problem = Problem.parse(text).resolve(Tables.names(2));
    return FrontierAnalysis.trace(problem, PAIR.table(1), 30.0, 50.0, 2, Progress.NONE);
  }

  private static void assertMix(Frontier.Point point, double... exposures) {
    assertThat(point.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Definitions.exposures(point.mix())).containsExactly(exposures, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{kind: max-result}",
        "{kind: max-rorac}",
        "{kind: min-cvar, min_result: 2}",
        "{kind: max-utility, utility: {kind: exponential, risk_aversion: 0.01}}",
        "{kind: max-utility, utility: {kind: power, risk_aversion: 2, wealth: 500}}"
      })
  void theyAreTheSameUnderEachObjective(String objective) {
    Frontier frontier = onPair(LIMIT + inForce(0, 1) + "bounds: {max: 2}\nobjective: " + objective);

    assertMix(frontier.sameCapital(), 2, 1.0 / 3);
    assertMix(frontier.sameResult(), 1.5 / 0.8, 0);
    assertThat(frontier.sameCapital().mix().objective().value()).isCloseTo(-2.1, within(1e-7));
    assertThat(frontier.sameResult().mix().objective().value()).isCloseTo(18.75, within(1e-6));
  }

  @Test
  void theyCanBeSigned() {
    Frontier frontier = onPair(LIMIT + inForce(0, 1) + "bounds: {max: 2, step: 0.25}");

    assertMix(frontier.sameCapital(), 2, 0.25);
    assertMix(frontier.sameResult(), 2, 0);
  }

  /** The 95% VaR of ten years is the worst year's loss. */
  @Test
  void aVarLimitIsSetAtTheVarInForce() {
    Frontier frontier =
        onPair(
            "limits: [{alpha: 0.95, measure: var, max: 40}]\nbounds: {max: 2}\n" + inForce(0, 1));

    assertThat(frontier.sameCapital().max()).isEqualTo(30);
    assertThat(frontier.sameCapital().mix().expectedResult()).isCloseTo(2.1, within(1e-3));
    assertMix(frontier.sameResult(), 1.5 / 0.8, 0);
  }

  @Test
  void aBookThatCannotBeBeatenIsItsOwnMatch() {
    Frontier frontier = onPair(LIMIT + inForce(2, 2) + "bounds: {max: 2}");

    assertMix(frontier.sameCapital(), 2, 2);
    assertMix(frontier.sameResult(), 2, 2);
  }

  @Test
  void aMatchThatTheRulesForbidLeavesTheFrontierOptimal() {
    Frontier frontier = onPair(LIMIT + inForce(3, 3) + "bounds: {max: 2}");

    assertThat(frontier.status()).isEqualTo(Status.OPTIMAL);
    assertThat(frontier.sameResult().status()).isEqualTo(Status.INFEASIBLE);
    assertThat(onPair(LIMIT + "bounds: {max: 2}").sameCapital()).isNull();
  }

  /** Each gain is that on the table, less an optimism that so many scenarios make small. */
  @Test
  void eachHasItsGainInItsOwnUnit() {
    Tables.Data data = Tables.draw(Tables.Kind.GAUSSIAN, 20_000, 3, new Random(1));
    ResolvedProblem problem =
        Problem.parse(LIMIT + "bounds: {max: 3}\nobjective: {kind: max-rorac}\n" + inForce(1, 0, 0))
            .resolve(Tables.names(3));
    Frontier frontier = FrontierAnalysis.trace(problem, data.table(1), 1.0, 2.0, 2, Progress.NONE);

    Mix most = frontier.sameCapital().mix();
    Mix least = frontier.sameResult().mix();
    assertThat(most.gain().objective().value())
        .isCloseTo(
            most.expectedResult() - frontier.current().expectedResult(), withinPercentage(5));
    assertThat(least.gain().objective().value())
        .isCloseTo(frontier.current().capital() - least.capital(), withinPercentage(5));
  }

  /** With given ends the matches follow the points, and otherwise they share their scans. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "false | {kind: max-result}",
        "true | {kind: max-rorac}",
        "false | {kind: max-utility, utility: {kind: exponential, risk_aversion: 0.001}}",
        "true | {kind: max-utility, utility: {kind: power, risk_aversion: 2, wealth: 50000}}"
      })
  void onATableThatIsScannedTheyAreTheSimplexsOptima(boolean endsGiven, String objective) {
    ResolvedProblem problem =
        Variants.withSolver(
            Problem.parse(
                    LIMIT
                        + "bounds: {max: 1}\n"
                        + inForce(0.5, 0.2, 0.7, 0.4, 0.1)
                        + "objective: "
                        + objective)
                .resolve(Tables.names(5)),
            new SolverSettings(1e-8, 50, null, 1, 200));
    Frontier frontier =
        FrontierAnalysis.trace(
            problem,
            HEAVY.table(3),
            endsGiven ? 1.0 : null,
            endsGiven ? 2.0 : null,
            2,
            Progress.NONE);

    Mix current = frontier.current();
    LinearProgram program =
        new LinearProgram(
            new RandomProblem(problem, HEAVY, new double[] {1, 1, 1, 1, 1}, 1, 3, "heavy", false));
    ResolvedProblem most =
        problem
            .withLimit(0, problem.capitalLimit().withMax(current.capital()))
            .seeking(new MaxResult(), Double.NEGATIVE_INFINITY);
    assertThat(frontier.sameCapital().mix().expectedResult())
        .isCloseTo(-program.minimum(most, 0), withinPercentage(1e-5));
    assertThat(frontier.sameResult().mix().capital())
        .isCloseTo(
            program.minimum(problem.seeking(new MinCvar(), current.expectedResult()), 0),
            withinPercentage(1e-5));
  }
}
