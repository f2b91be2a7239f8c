package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.analysis.EventBook.Loss;
import io.tailbound.input.InputException;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.problem.Values;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Steps, minimum lines and counts, against enumeration and dynamic programming. */
class WholeNumbersTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** Both lines lose in the worst of ten years, so the CVaR is 10 a + 20 b less the premiums. */
  private static final EventBook PAIR =
      EventBook.of(2, 10, List.of(new Loss(0, 1, "north", 0, 12), new Loss(0, 1, "north", 1, 23)));

  private static final String TERMS = "lines: {line0: {premium: 2}, line1: {premium: 3}}\n";

  private static ResolvedProblem pose(String text, EventBook book) {
    return Problem.parse(text).withValues(Values.LOSSES).resolve(book.lines());
  }

  private static Result solve(String text) {
    return Analysis.solve(pose(TERMS + text, PAIR), PAIR, Progress.NONE);
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("tailbound.seeds", 150))
        .filter(
            s ->
                !(EventProblem.draw(EventProblem.Family.TINY, s).problem().objective().kind()
                    instanceof MaxRorac));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithEnumeration(long seed) {
    EventProblem drawn = EventProblem.draw(EventProblem.Family.TINY, seed);
    double least = least(drawn, new double[drawn.book().width()], 0);

    Result result = drawn.solve();

    assertThat(result.status()).isEqualTo(least == NONE ? Status.INFEASIBLE : Status.OPTIMAL);
    if (least < NONE) {
      double rounding = 1e-9 * (Math.abs(least) + drawn.book().losses().get(0).amount());
      assertThat(value(drawn, Definitions.exposures(result.mix())))
          .isCloseTo(result.mix().objective().value(), within(Math.abs(rounding)))
          .isCloseTo(least, within(1e-4 * Math.abs(least) + Math.abs(rounding)));
      assertThat(result.mix().objective().lowerBound())
          .isLessThanOrEqualTo(least + Math.abs(rounding));
    }
  }

  private static double least(EventProblem drawn, double[] mix, int position) {
    if (position == mix.length) {
      return value(drawn, mix);
    }
    Line line = drawn.problem().lines().get(position);
    DoubleStream steps =
        IntStream.rangeClosed(-5, 5)
            .mapToDouble(count -> Math.round(100 * count * line.step()) / 100.0)
            .filter(exposure -> exposure == 0 || Math.abs(exposure) >= line.minLine());
    double least = NONE;
    for (double exposure : DoubleStream.concat(steps, DoubleStream.of(line.current())).toArray()) {
      mix[position] = exposure;
      if (exposure >= line.min() && exposure <= line.max()) {
        least = Math.min(least, least(drawn, mix, position + 1));
      }
    }
    return least;
  }

  /** The objective, which is infinite for a mix that breaks a rule. */
  private static double value(EventProblem drawn, double[] mix) {
    ResolvedProblem problem = drawn.problem();
    double[] moves =
        IntStream.range(0, mix.length)
            .mapToDouble(j -> Math.abs(mix[j] - problem.lines().get(j).current()))
            .toArray();
    double result = drawn.book().expectedResult(problem, mix);
    if (Arrays.stream(moves).sum() > problem.turnover().max()
        || Arrays.stream(moves).filter(move -> move > 0).count() > problem.turnover().maxChanges()
        || result < problem.objective().minResult()
        || !problem.constraints().stream().allMatch(constraint -> meets(constraint, mix))
        || !problem.limits().stream().allMatch(limit -> meets(drawn, limit, mix))) {
      return NONE;
    }
    double capital = drawn.book().tail(problem, problem.capitalLimit(), mix)[1];
    return problem.turnover().cost() * Arrays.stream(moves).sum()
        + problem.objective().costOfCapital().stream().mapToDouble(tier -> tier.at(capital)).sum()
        + (problem.objective().kind().word().equals("min-cvar") ? capital : -result);
  }

  private static boolean meets(Constraint constraint, double[] mix) {
    double sum =
        IntStream.range(0, mix.length)
            .mapToDouble(
                j ->
                    constraint.coefficients().get(j)
                        * (constraint.counts() ? Math.abs(Math.signum(mix[j])) : mix[j]))
            .sum();
    return sum >= constraint.min() && sum <= constraint.max();
  }

  private static boolean meets(EventProblem drawn, Limit limit, double[] mix) {
    double[] tail = drawn.book().tail(drawn.problem(), limit, mix);
    return tail[limit.measure() == RiskMeasure.VAR ? 0 : 1] <= limit.max();
  }

  /** Each contract loses a whole amount in one of the ten worst years, which makes a knapsack. */
  @Test
  void aWideBookOfYesOrNoContractsAgreesWithDynamicProgramming() {
    Random random = new Random(3);
    int[] amounts = random.ints(600, 20, 200).toArray();
    List<Loss> losses = new ArrayList<>();
    StringBuilder text =
        new StringBuilder("bounds: {max: 1, step: 1}\nsolver: {mip_gap: 1e-7}\nlines:\n");
    double[] best = new double[20_001];
    for (int line = 0; line < amounts.length; line++) {
      losses.add(new Loss(line % 10 * 97, 1, "north", line, amounts[line]));
      double premium = amounts[line] / 1000.0 * random.nextDouble(1, 3);
      text.append("  line%d: {premium: %s}%n".formatted(line, premium));
      for (int room = best.length - 1; room >= amounts[line]; room--) {
        best[room] =
            Math.max(best[room], best[room - amounts[line]] + premium - amounts[line] / 1000.0);
      }
    }
    text.append("limits: [{alpha: 0.99, basis: occurrence, max: 2000}]");
    EventBook book = EventBook.of(amounts.length, 1000, losses);

    Result result = Analysis.solve(pose(text.toString(), book), book, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().expectedResult()).isCloseTo(best[20_000], within(1e-7 * best[20_000]));
  }

  @Test
  void aShareIsItsCleanMultipleAndSigningHasItsCost() {
    Mix mix = solve("bounds: {max: 0.2, step: 0.005}\nlimits: [{alpha: 0.9, max: 0.37}]").mix();

    assertThat(Definitions.exposures(mix)).containsExactly(0.035, 0);
    assertThat(mix.objective().fractionalValue()).isCloseTo(-0.8 * 0.037, within(1e-10));
    assertThat(mix.limits().get(0).multiplier()).isNull();
    assertThat(mix.lines()).allSatisfy(line -> assertThat(line.stdError()).isNull());
  }

  /** The fractional optimum leaves out the group, where its CVaR's tangent is not the mean. */
  @Test
  void aLimitOnAGroupThatTheRelaxationLeavesOutCutsOffNoMix() {
    String text =
        """
        lines: {line0: {premium: 200}, line1: {premium: 100}}
        bounds: {max: 1, step: 0.5, min_line: 1}
        limits: [{alpha: 0.9, lines: [line1], above_mean: true, max: 30}]
        constraints: [{name: volume, sum: {line0: 1.5, line1: 1}, max: 1}]
        """;

    Result result = Analysis.solve(pose(text, PAIR), PAIR, Progress.NONE);

    assertThat(Definitions.exposures(result.mix())).containsExactly(0, 1);
  }

  @Test
  void theBestReturnMayBeThatOfATinyContract() {
    List<Loss> losses =
        List.of(
            new Loss(0, 1, "north", 0, 1e6),
            new Loss(0, 1, "north", 1, 1),
            new Loss(0, 1, "north", 2, 1e7));
    EventBook book = EventBook.of(3, 10, losses);
    String text =
        """
        lines: {line0: {premium: 2e5}, line1: {premium: 0.21}, line2: {premium: 3e6}}
        bounds: {max: 1, step: 1}
        limits: [{alpha: 0.9, basis: occurrence, max: 2e6}]
        objective: {kind: max-rorac}
        """;

    Result result = Analysis.solve(pose(text, book), book, Progress.NONE);

    assertThat(Definitions.exposures(result.mix())).containsExactly(0, 1, 0);
  }

  @Test
  void aBookInForceThatUsesTheToleranceOfItsLimitIsStillAllowed() {
    String text =
        """
        lines: {line0: {premium: 2, current: 0.5}, line1: {premium: 3}}
        bounds: {max: 1}
        limits: [{alpha: 0.9, max: 4.999999996}]
        turnover: {max_changes: 0}
        """;

    Result result = Analysis.solve(pose(text, PAIR), PAIR, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Definitions.exposures(result.mix())).containsExactly(0.5, 0);
  }

  /** Trying every combination of these steps would never end. */
  @Test
  void aVolumeBetweenTheStepsIsMetByTheOneLineThatStaysAsItIs() {
    List<Loss> losses =
        IntStream.range(0, 30).mapToObj(j -> new Loss(j, 1, "north", j, 1 + j)).toList();
    EventBook book = EventBook.of(30, 100, losses);
    String text =
        """
        lines: {line29: {current: 0.73}, line3: {current: 0.11}}
        bounds: {max: 1, step: 0.05}
        limits: [{alpha: 0.9}]
        constraints: [{name: volume, sum: all, min: 7.13, max: 7.13}]
        """;

    Result result = Analysis.solve(pose(text, book), book, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().lines().get(29).exposure()).isEqualTo(0.73);
    assertThat(result.mix().expectedResult())
        .isCloseTo(-(21 + 0.4 * 7 + 0.73 * 30) / 100, within(1e-9));
  }

  @Test
  void aLineWithNoMaxIsHeldByTheLimitAlone() {
    Result result = solve("bounds: {step: 2}\nlimits: [{alpha: 0.9, max: 75}]");

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Definitions.exposures(result.mix())).containsExactly(6, 0);
  }

  @Test
  void aLineThatNothingStopsIsNamed() {
    assertThatThrownBy(
            () -> solve("bounds: {step: 2}\nlimits: [{alpha: 0.9, lines: [line0], max: 75}]"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("line1");
  }

  @Test
  void aConflictThatOnlyWholeNumbersCauseIsNamed() {
    Result result =
        solve(
            """
            bounds: {max: 1, step: 0.01, min_line: 0.5}
            limits: [{alpha: 0.9, max: 4}]
            constraints: [{name: volume, sum: all, min: 0.1}, {name: panel, count: all, max: 1}]
            """);

    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.conflict()).containsExactly("capital", "volume", "min_line");
  }

  @Test
  void everyPointOfTheFrontierIsSigned() {
    ResolvedProblem problem =
        pose(TERMS + "bounds: {max: 1, step: 0.5}\nlimits: [{alpha: 0.9}]", PAIR);

    Frontier frontier = FrontierAnalysis.trace(problem, PAIR, 6.0, 26.0, 3, Progress.NONE);

    assertThat(frontier.status()).isEqualTo(Status.OPTIMAL);
    assertThat(frontier.points().stream().map(point -> Definitions.exposures(point.mix())))
        .containsExactly(new double[] {0.5, 0}, new double[] {1, 0}, new double[] {1, 0.5});
  }

  @Test
  void evaluateMarksAShareThatCannotBeSignedAndACountThatIsOver() {
    String rules = "bounds: {max: 1, step: 0.5}\nlimits: [{alpha: 0.9}]\n";
    ResolvedProblem problem =
        pose(TERMS + rules + "constraints: [{name: panel, count: all, max: 1}]", PAIR);

    Result result = Analysis.evaluate(problem, PAIR, new double[] {0.5, 0.3}, Progress.NONE);

    assertThat(result.mix().lines())
        .extracting(line -> line.breached())
        .containsExactly(false, true);
    assertThat(result.mix().constraints().get(0).value()).isEqualTo(2);
    assertThat(result.message()).contains("panel");
  }

  @Test
  void aTimeLimitLeavesTheBookInForceAsFeasible() {
    String terms = "lines: {line0: {premium: 2, current: 0.1}, line1: {premium: 3}}\n";
    String rules = "bounds: {max: 1, step: 0.3}\nlimits: [{alpha: 0.9, max: 5}]\n";
    ResolvedProblem problem = pose(terms + rules + "solver: {time_limit: 1e-6}", PAIR);

    Result result = Analysis.solve(problem, PAIR, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.FEASIBLE);
    assertThat(result.message()).contains("time_limit");
    assertThat(result.mix().limits().get(0).cvar()).isLessThanOrEqualTo(5);
  }
}
