package io.tailbound.report;

import io.tailbound.problem.Limit;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.Mix;
import io.tailbound.result.Mix.ReturnPeriodLoss;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One loss by return period, with the limits that are set on it.
 *
 * @param loss a limit whose basis, lines and events say which loss this is
 * @param scope that loss in words; empty for the whole book's
 * @param before the curve of the book in force; empty where there is none
 */
record LossCurve(
    Limit loss,
    String scope,
    List<ReturnPeriodLoss> after,
    List<ReturnPeriodLoss> before,
    List<LimitRow> limits) {

  /**
   * The whole book's curves come first, aggregate before occurrence. Then come the tight limits'.
   */
  static List<LossCurve> of(Mix mix, @Nullable Mix current, ResolvedProblem problem) {
    List<LimitRow> limits = LimitRow.of(mix, problem);
    List<Limit> losses = new ArrayList<>(problem.limits());
    if (!mix.occurrenceExceedance().isEmpty()) {
      losses.add(wholeBook(problem, LossBasis.OCCURRENCE));
      losses.add(wholeBook(problem, LossBasis.AGGREGATE));
    }
    List<LossCurve> curves = new ArrayList<>();
    for (int i = 0; i < losses.size(); i++) {
      Limit loss = losses.get(i);
      List<ReturnPeriodLoss> after = points(mix, i, problem);
      if (!after.isEmpty() && curves.stream().noneMatch(curve -> sameLoss(curve.loss, loss))) {
        curves.add(
            new LossCurve(
                loss,
                LimitWords.scope(loss, problem),
                after,
                current == null ? List.of() : points(current, i, problem),
                limits.stream().filter(limit -> sameLoss(limit.terms(), loss)).toList()));
      }
    }
    curves.sort(Comparator.comparingInt(LossCurve::rank));
    return curves;
  }

  /** Such as "Largest event, OEP (peril wind)". */
  String title() {
    return (loss.basis() == LossBasis.OCCURRENCE ? "Largest event, OEP" : "Aggregate loss, AEP")
        + LimitWords.inBrackets(scope);
  }

  /** The loss at one of a curve's return periods, or null if it has no such point. */
  static @Nullable Double at(List<ReturnPeriodLoss> points, double period) {
    return points.stream()
        .filter(point -> point.returnPeriod() == period)
        .map(ReturnPeriodLoss::loss)
        .findFirst()
        .orElse(null);
  }

  private int rank() {
    if (scope.isEmpty()) {
      return loss.basis() == LossBasis.AGGREGATE ? 0 : 1;
    }
    return limits.stream().anyMatch(LimitRow::isTight) ? 2 : 3;
  }

  /** The two positions after the last limit stand for the whole book's curves. */
  private static List<ReturnPeriodLoss> points(Mix mix, int position, ResolvedProblem problem) {
    if (position >= mix.limits().size()) {
      return position == mix.limits().size()
          ? mix.occurrenceExceedance()
          : mix.aggregateExceedance();
    }
    return position == problem.objective().limit()
        ? mix.exceedance()
        : mix.limits().get(position).exceedance();
  }

  private static boolean sameLoss(Limit one, Limit other) {
    return one.basis() == other.basis()
        && one.aboveMean() == other.aboveMean()
        && Objects.equals(one.events(), other.events())
        && one.lines().equals(other.lines());
  }

  private static Limit wholeBook(ResolvedProblem problem, LossBasis basis) {
    List<Integer> all = IntStream.range(0, problem.lines().size()).boxed().toList();
    return new Limit(
        "",
        problem.capitalLimit().alpha(),
        Double.POSITIVE_INFINITY,
        all,
        false,
        null,
        basis,
        RiskMeasure.CVAR,
        null);
  }
}
