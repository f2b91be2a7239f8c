package io.tailbound.report;

import io.tailbound.problem.LossBasis;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.DrivingEvent;
import io.tailbound.result.Frontier;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A made-up answer in whole steps under a PML limit, with round figures. */
final class SignedExample {
  static final ResolvedProblem PROBLEM =
      Problem.parse(
              """
              bounds: {max: 0.2, step: 0.005, min_line: 0.025}
              lines: {gulf: {current: 0.043}, tokyo: {current: 0.2}}
              limits:
                - {name: capital, return_period: 200, max: 500}
                - {name: florida, return_period: 250, basis: occurrence, measure: var, max: 100,
                   events: {where: {peril: wind, zone: [FL, GA]}}}
              constraints: [{name: panel, count: all, max: 2}]
              turnover: {max_changes: 2}
              """)
          .resolve(List.of("gulf", "tokyo"));

  private SignedExample() {}

  static Result result(Status status, @Nullable Double lowerBound) {
    return of(
        status,
        mix(
            0.035,
            1,
            new ObjectiveFigures(
                -99.0, lowerBound, lowerBound == null ? null : 0.2, null, null, -100.0, null)));
  }

  /** A mix whose first exposure is between two steps. */
  static Result offStep() {
    return of(Status.EVALUATED, mix(0.037, 1, new ObjectiveFigures(-99.0, null, null, null, null)));
  }

  static Frontier frontier() {
    List<Frontier.Point> points =
        List.of(new Frontier.Point(500, Status.FEASIBLE, result(Status.FEASIBLE, null).mix()));
    return new Frontier(
        Status.FEASIBLE,
        "Ended.",
        10_000,
        9,
        1,
        points,
        null,
        null,
        null,
        List.of(),
        PROBLEM,
        null);
  }

  private static Result of(Status status, Mix mix) {
    Mix current = mix(0.043, 0.9, new ObjectiveFigures(-89.1, null, null, null, null));
    return new Result(
        status, "Ended.", 10_000, 9, 1, mix, current, List.of(), List.of(), List.of(), PROBLEM,
        null);
  }

  /** Every amount is multiplied by the size. */
  private static Mix mix(double gulf, double size, ObjectiveFigures objective) {
    LimitFigures capital =
        new LimitFigures(
            "capital",
            0.995,
            500.0,
            200 * size,
            400 * size,
            null,
            8.0,
            false,
            false,
            null,
            null,
            null);
    List<DrivingEvent> events =
        List.of(new DrivingEvent("storm <7>", 124, 0.4), new DrivingEvent("storm 9", 31, 0.1));
    LimitFigures florida =
        new LimitFigures(
            "florida",
            0.996,
            100.0,
            100 * size,
            310 * size,
            null,
            9.0,
            size == 1,
            false,
            null,
            null,
            null,
            LossBasis.OCCURRENCE,
            RiskMeasure.VAR,
            curve(0.4 * size),
            events);
    return new Mix(
        objective,
        99 * size,
        400 * size,
        0,
        99.0 / 400,
        List.of(
            line("gulf", gulf, 9 * size, 100 * size), line("tokyo", 0.2, 90 * size, 300 * size)),
        List.of(capital, florida),
        List.of(new ConstraintFigures("panel", 2, null, 2.0, null, true, false)),
        null,
        null,
        curve(size),
        true,
        new ConstraintFigures("max_changes", 1, null, 2.0, null, false, false),
        curve(0.8 * size),
        curve(size),
        null,
        null);
  }

  private static LineFigures line(String name, double exposure, double result, double capital) {
    boolean breached = !PROBLEM.lines().get(0).allows(exposure);
    return new LineFigures(
        name,
        exposure,
        result,
        capital,
        result / capital,
        LineFigures.Bound.NONE,
        null,
        null,
        null,
        breached);
  }

  /** The loss is the return period times the slope. */
  private static List<Mix.ReturnPeriodLoss> curve(double slope) {
    return DoubleStream.of(2, 10, 100, 200, 250, 1000)
        .mapToObj(period -> new Mix.ReturnPeriodLoss(period, period * slope))
        .toList();
  }
}
