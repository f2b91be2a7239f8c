package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.input.InputException;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.MaxUtility;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Relief;
import io.tailbound.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Holds the solver's answer to a random problem against the definitions and the linear program. */
final class Agreement {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** The relative step of a finite difference. */
  private static final double STEP = 2e-3;

  /** The linear program's own error, as a share of the allowance on the objective. */
  private static final double ROUNDING = 0.05;

  private final RandomProblem drawn;
  private final ResolvedProblem problem;
  private final Definitions definitions;
  private final LinearProgram program;

  Agreement(RandomProblem drawn) {
    this.drawn = drawn;
    problem = drawn.problem();
    definitions = new Definitions(problem, drawn.data());
    program = new LinearProgram(drawn);
  }

  void check(Result result) {
    switch (result.status()) {
      case OPTIMAL -> {
        checkFigures(result.mix());
        checkFeasible(result.mix());
        checkOptimal(result.mix());
      }
      case INFEASIBLE -> checkConflict(result);
      case UNBOUNDED -> assertThat(program.minimum(problem, 0)).as("unbounded").isEqualTo(-NONE);
      default -> throw new AssertionError(result.message());
    }
  }

  /** A refusal is right only where the objective is undefined. */
  void check(InputException refusal) {
    assertThat(problem.objective().kind()).isInstanceOfAny(MaxRorac.class, MaxUtility.class);
    if (refusal.getMessage().contains("no allowed mix earns")) {
      assertThat(program.minimum(problem, 0)).isGreaterThan(-1e-8 * drawn.money());
    } else if (refusal.getMessage().contains("on no positive capital")) {
      Limit capital = problem.limits().get(0);
      assertThat(program.minimum(problem.withLimit(0, capital.withMax(0)), 0)).isNegative();
    } else {
      assertThat(refusal).hasMessageContaining("wealth is too small");
    }
  }

  private boolean isRatio() {
    return problem.objective().kind() instanceof MaxRorac;
  }

  void checkFigures(Mix mix) {
    double[] exposures = Definitions.exposures(mix);
    double rounding = 1e-9 * drawn.money() * Math.max(1, size(exposures));
    for (int k = 0; k < problem.limits().size(); k++) {
      Definitions.TailFigures tail = definitions.tail(problem.limits().get(k), exposures);
      assertThat(mix.limits().get(k).cvar()).as("CVaR").isCloseTo(tail.cvar(), within(rounding));
      assertThat(mix.limits().get(k).valueAtRisk())
          .as("VaR")
          .isCloseTo(tail.valueAtRisk(), within(rounding));
    }
    assertThat(mix.expectedResult())
        .isCloseTo(definitions.expectedResult(exposures), within(rounding));
    assertThat(mix.lines().stream().mapToDouble(LineFigures::capital).sum())
        .as("the lines' capital")
        .isCloseTo(mix.capital(), within(rounding));
  }

  private double size(double[] exposures) {
    return IntStream.range(0, exposures.length)
        .mapToDouble(j -> Math.abs(exposures[j]) / drawn.usual()[j])
        .max()
        .orElseThrow();
  }

  void checkFeasible(Mix mix) {
    double[] exposures = Definitions.exposures(mix);
    for (int j = 0; j < exposures.length; j++) {
      assertThat(exposures[j])
          .isBetween(problem.lines().get(j).min(), problem.lines().get(j).max());
    }
    for (Limit limit : problem.limits()) {
      assertWithin(limit.name(), definitions.tail(limit, exposures).cvar(), -NONE, limit.max());
    }
    for (Constraint constraint : problem.constraints()) {
      double sum =
          IntStream.range(0, exposures.length)
              .mapToDouble(j -> constraint.coefficients().get(j) * exposures[j])
              .sum();
      assertWithin(constraint.name(), sum, constraint.min(), constraint.max());
    }
    assertWithin(
        "min_result", definitions.expectedResult(exposures), problem.objective().minResult(), NONE);
    if (problem.turnover() != null) {
      assertWithin("turnover", definitions.turnover(exposures), 0, problem.turnover().max());
    }
  }

  private static void assertWithin(String name, double value, double min, double max) {
    assertThat(value).as(name).isBetween(min - 1e-8 * Math.abs(min), max + 1e-8 * Math.abs(max));
  }

  private void checkOptimal(Mix mix) {
    double value = definitions.value(Definitions.exposures(mix));
    // A ratio is least where, with the capital charged at that ratio, no mix gains.
    double price = isRatio() ? -value : 0;
    double factor = isRatio() ? mix.capital() : 1;
    double allowed = 1e-7 * Math.max(Math.abs(value) * factor, 0.01 * drawn.money());
    double least = program.minimum(problem, price);
    assertThat(mix.objective().value()).isCloseTo(value, within(allowed / factor));
    assertThat(isRatio() ? 0 : value).as("the objective").isCloseTo(least, within(allowed));
    double optimum = isRatio() ? value + least / factor : least;
    assertThat(mix.objective().lowerBound())
        .as("the lower bound")
        .isBetween(optimum - allowed / factor, optimum + ROUNDING * allowed / factor);
    if (isRatio()) {
      // At a slightly lower price, the best of the equally good books is the largest.
      double discount = 1e-4 * price;
      double gain = -program.minimum(problem, price - discount);
      assertThat(discount * mix.capital()).as("the size of the book").isGreaterThan(0.8 * gain);
    }
    for (Price side : prices(mix)) {
      if (side.size == 0) {
        assertThat(side.rise).as("the multiplier of %s, which is slack", side.name).isZero();
        continue;
      }
      for (double step : new double[] {-STEP * side.size, STEP * side.size}) {
        ResolvedProblem moved = side.move.apply(step);
        assertThat(program.minimum(moved, price))
            .as(
                "the objective with %s moved by %s, at a multiplier of %s",
                side.name, step, side.rise)
            .isGreaterThanOrEqualTo(least + side.rise * factor * step - 2 * allowed);
      }
    }
  }

  /**
   * A multiplier, as the rise in the objective when its active side moves; of size 0 if none is.
   */
  private record Price(
      String name, double rise, double size, DoubleFunction<ResolvedProblem> move) {}

  private List<Price> prices(Mix mix) {
    List<Price> prices = new ArrayList<>();
    for (int k = 0; k < problem.limits().size(); k++) {
      int at = k;
      Limit limit = problem.limits().get(k);
      prices.add(
          new Price(
              limit.name(),
              -mix.limits().get(k).multiplier(),
              mix.limits().get(k).binding() ? drawn.money() : 0,
              step -> problem.withLimit(at, limit.withMax(limit.max() + step))));
    }
    for (int c = 0; c < problem.constraints().size(); c++) {
      Constraint old = problem.constraints().get(c);
      ConstraintFigures found = mix.constraints().get(c);
      double atMin = Math.abs(found.value() - old.min()) < 1e-7 ? 1 : 0;
      double atMax = Math.abs(found.value() - old.max()) < 1e-7 ? 1 : 0;
      prices.add(
          new Price(
              old.name(),
              found.multiplier(),
              atMin == atMax ? atMin : Math.min(1, old.max() - old.min()),
              step ->
                  Variants.withSides(
                      problem, old.name(), old.min() + atMin * step, old.max() + atMax * step)));
    }
    for (int j = 0; j < problem.lines().size(); j++) {
      int at = j;
      Line old = problem.lines().get(j);

      LineFigures found = mix.lines().get(j);
      double atMin = found.exposure() == old.min() ? 1 : 0;
      double atMax = found.exposure() == old.max() ? 1 : 0;
      prices.add(
          new Price(
              old.name(),
              found.boundMultiplier(),
              Math.max(atMin, atMax) * drawn.usual()[j],
              step ->
                  Variants.withLine(
                      problem, at, old.min() + atMin * step, old.max() + atMax * step)));
    }
    if (mix.minResult() != null) {
      double floor = problem.objective().minResult();
      prices.add(
          new Price(
              "min_result",
              mix.minResult().multiplier(),
              0.1 * drawn.money(),
              step -> Variants.withSides(problem, "min_result", floor + step, NONE)));
    }
    if (problem.turnover() != null && Double.isFinite(problem.turnover().max())) {
      double max = problem.turnover().max();
      prices.add(
          new Price(
              "turnover",
              mix.turnover().multiplier(),
              max,
              step -> Variants.withSides(problem, "turnover", -NONE, max + step)));
    }
    return prices;
  }

  /** The conflict cannot hold, any fewer can, and each relief is just enough. */
  private void checkConflict(Result result) {
    List<String> conflict = result.conflict();
    assertThat(allows(Variants.only(problem, conflict))).as("%s hold together", conflict).isFalse();
    for (String member : conflict) {
      List<String> rest = conflict.stream().filter(other -> !other.equals(member)).toList();
      assertThat(allows(Variants.only(problem, rest))).as("%s hold together", rest).isTrue();
    }
    ResolvedProblem within =
        result.message().contains("No one change") ? Variants.only(problem, conflict) : problem;
    for (Relief relief : result.reliefs()) {
      double slack = 1e-4 * (relief.needed() - relief.given());
      assertThat(allows(eased(within, relief, slack))).as("%s is enough", relief).isTrue();
      assertThat(allows(eased(within, relief, -slack)))
          .as("less than %s is enough", relief)
          .isFalse();
    }
  }

  private static ResolvedProblem eased(ResolvedProblem problem, Relief relief, double slack) {
    Constraint old =
        problem.constraints().stream()
            .filter(each -> each.name().equals(relief.name()))
            .findAny()
            .orElse(new Constraint("", List.of(), -NONE, NONE));
    double side = relief.needed() + slack;
    return relief.side().equals("max")
        ? Variants.withSides(problem, relief.name(), old.min(), side)
        : Variants.withSides(problem, relief.name(), side, old.max());
  }

  private boolean allows(ResolvedProblem variant) {
    return new LinearProgram(drawn).minimum(Variants.withoutObjective(variant), 0) < NONE;
  }
}
