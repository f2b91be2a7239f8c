package io.tailbound.report;

import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.LineLabels;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import io.tailbound.problem.Turnover;
import io.tailbound.problem.Values;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Frontier;
import io.tailbound.result.Gain;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.LineFigures.Bound;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import io.tailbound.result.Provenance;
import io.tailbound.result.Relief;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Made-up answers with round figures, so that a test can work out by hand what must be shown. In
 * the optimum the lines are by turns inside their bounds, at max, at zero and locked. One unit of
 * line i earns (i + 1) and takes 4 (i + 1) of capital, times the unit of money.
 */
record Examples(List<String> names, double money, Objective objective) {
  static final Examples PLAIN = of(List.of("property", "marine", "credit", "motor"));

  static final List<String> AWKWARD_NAMES =
      List.of(
          "=1+1",
          "<b>x</b>",
          "</script><script>document.title='ran'</script>",
          "<!--<script>",
          "<img src=x onerror=\"document.title='ran'\">",
          "{a|b} {c} $& &amp;",
          "__proto__",
          "-2",
          "@home",
          "'=kept",
          "a,b;\"c\"",
          "two\nrows",
          "\u001b[2Jwiped\u202e",
          "Zürich 地震",
          "#1",
          "capital",
          "Total");

  private static final Provenance SOURCE =
      new Provenance(
          "s3a://book/ylt",
          "parquet",
          "wide",
          "model = 'v23'",
          null,
          "columnar",
          List.of("year"),
          0,
          List.of(),
          "1.2",
          "4.1");

  static Examples of(List<String> names) {
    return new Examples(names, 1, Objective.MAX_RESULT);
  }

  /** 500 lines with long names, and amounts in billions. */
  static Examples large() {
    String name = "North American property catastrophe excess of loss, second layer, treaty ";
    return new Examples(
        IntStream.range(0, 500).mapToObj(i -> name + i).toList(), 1e6, Objective.MAX_RESULT);
  }

  Examples with(Objective other) {
    return new Examples(names, money, other);
  }

  Result optimal() {
    return result(Status.OPTIMAL, optimum(1), List.of(), List.of());
  }

  /** The book in force, whose capital is over the limit and whose every fourth line is over max. */
  Result evaluated() {
    return result(Status.EVALUATED, inForce(), List.of(), List.of());
  }

  Result infeasible() {
    return result(
        Status.INFEASIBLE,
        null,
        List.of("capital", "volume"),
        List.of(
            new Relief("capital", "max", 22, 31.00000001),
            new Relief("volume", "min", 1.5, 1.23456789)));
  }

  Result unbounded() {
    return result(Status.UNBOUNDED, null, names.subList(0, 2), List.of());
  }

  Result stopped(boolean withMix) {
    return result(Status.STOPPED, withMix ? inForce() : null, List.of(), List.of());
  }

  /**
   * One infeasible point, then the optimum at a half, three quarters and all of its size. The
   * matches of the book in force are 1.6 and 1.5 times its size.
   */
  Frontier frontier() {
    List<Frontier.Point> points = new ArrayList<>();
    points.add(new Frontier.Point(money, Status.INFEASIBLE, null));
    for (double size : new double[] {0.5, 0.75, 1}) {
      points.add(new Frontier.Point(optimum(size).capital(), Status.OPTIMAL, optimum(size)));
    }
    return new Frontier(
        Status.OPTIMAL,
        "Solved.",
        100_000,
        5,
        2.5,
        points,
        inForce(),
        new Frontier.Point(inForce().capital(), Status.OPTIMAL, optimum(1.6)),
        new Frontier.Point(Double.POSITIVE_INFINITY, Status.FEASIBLE, optimum(1.5)),
        List.of(),
        problem(),
        SOURCE);
  }

  Result result(Status status, @Nullable Mix mix, List<String> conflict, List<Relief> reliefs) {
    List<String> warnings = List.of("The tail of " + names.get(1) + " is heavy.");
    return new Result(
        status, "Ended.", 100_000, 2, 1.9, mix, inForce(), conflict, reliefs, warnings, problem(),
        SOURCE);
  }

  ResolvedProblem problem() {
    List<Integer> all = IntStream.range(0, names.size()).boxed().toList();
    double none = Double.POSITIVE_INFINITY;
    return new ResolvedProblem(
        Values.LOSSES,
        all.stream().map(this::terms).toList(),
        true,
        List.of(
            new Limit("capital", 0.995, capitalMax(), all, false, 0.95),
            new Limit("earnings", 0.9, none, List.of(0, 1), true, null)),
        List.of(new Constraint("volume", Collections.nCopies(names.size(), 1.0), 1.5, none)),
        new Turnover(names.size(), 0),
        objective,
        SolverSettings.DEFAULT,
        List.of(
            new LineLabels(
                "parity", all.stream().map(i -> i % 2 == 0 ? "even" : "<odd>").toList())));
  }

  private Line terms(int i) {
    double min = i % 4 == 3 ? 0.75 : 0;
    double max = new double[] {Double.POSITIVE_INFINITY, 1, 0.5, 0.75}[i % 4];
    return new Line(names.get(i), min, max, 10 * money, 0.75);
  }

  private double capitalMax() {
    return IntStream.range(0, names.size()).mapToDouble(i -> optimalLine(i, 1).capital()).sum();
  }

  Mix optimum(double size) {
    return mix(IntStream.range(0, names.size()).mapToObj(i -> optimalLine(i, size)).toList(), true);
  }

  /** The mix, with these estimates for fresh scenarios. */
  static Mix estimated(Mix mix, @Nullable FreshFigures fresh, @Nullable Gain gain) {
    return new Mix(
        mix.objective(),
        mix.expectedResult(),
        mix.capital(),
        mix.costs(),
        mix.returnOnCapital(),
        mix.lines(),
        mix.limits(),
        mix.constraints(),
        mix.turnover(),
        mix.minResult(),
        mix.exceedance(),
        mix.exceedanceExact(),
        mix.changes(),
        mix.occurrenceExceedance(),
        mix.aggregateExceedance(),
        fresh,
        gain);
  }

  private LineFigures optimalLine(int i, double size) {
    double exposure = size * new double[] {0.5, 1, 0, 0.75}[i % 4];
    Bound bound = new Bound[] {Bound.NONE, Bound.MAX, Bound.MIN, Bound.LOCKED}[i % 4];
    double multiplier = money * new double[] {0, -0.4, 0.3, 0.2}[i % 4];
    double result = exposure * (i + 1) * money;
    return new LineFigures(
        names.get(i),
        exposure,
        result,
        4 * result,
        exposure == 0 ? null : 0.25,
        bound,
        multiplier,
        bound == Bound.MIN ? multiplier : null,
        bound == Bound.NONE ? 0.02 : null,
        false);
  }

  private Mix inForce() {
    return mix(IntStream.range(0, names.size()).mapToObj(this::lineInForce).toList(), false);
  }

  private LineFigures lineInForce(int i) {
    double result = 0.75 * (i + 1) * money;
    return new LineFigures(
        names.get(i), 0.75, result, 5 * result, 0.2, Bound.NONE, null, null, null, i % 4 == 2);
  }

  private Mix mix(List<LineFigures> lines, boolean optimal) {
    double result = lines.stream().mapToDouble(LineFigures::expectedResult).sum();
    double capital = lines.stream().mapToDouble(LineFigures::capital).sum();
    double volume = lines.stream().mapToDouble(LineFigures::exposure).sum();
    double moved = lines.stream().mapToDouble(line -> Math.abs(line.exposure() - 0.75)).sum();
    Double free = optimal ? 0.0 : null;
    return new Mix(
        new ObjectiveFigures(-result, optimal ? -result : null, free, result / 100, 384_146L),
        result,
        capital,
        0,
        result / capital,
        lines,
        List.of(
            capitalLimit(capital, optimal),
            new LimitFigures(
                "earnings",
                0.9,
                null,
                money,
                2 * money,
                free,
                null,
                false,
                false,
                null,
                null,
                null)),
        List.of(new ConstraintFigures("volume", volume, 1.5, null, free, false, false)),
        new ConstraintFigures("turnover", moved, null, (double) names.size(), free, false, false),
        null,
        DoubleStream.of(2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000)
            .mapToObj(n -> new Mix.ReturnPeriodLoss(n, 0.8 * capital * Math.log10(n / 2) / 2))
            .toList(),
        false);
  }

  private LimitFigures capitalLimit(double capital, boolean optimal) {
    return new LimitFigures(
        "capital",
        0.995,
        capitalMax(),
        0.8 * capital,
        capital,
        optimal ? 0.125 : null,
        capital / 50,
        optimal,
        !optimal,
        0.95,
        optimal ? 0.8 * money : null,
        optimal ? 0.1 * money : null);
  }
}
