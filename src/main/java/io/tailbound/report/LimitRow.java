package io.tailbound.report;

import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one limit on a mix.
 *
 * @param position among the problem's limits
 * @param fresh the estimate of the capped figure on fresh scenarios; NaN where there is none
 */
record LimitRow(int position, Limit terms, LimitFigures figures, double fresh) {
  /** In the problem's order. */
  static List<LimitRow> of(Mix mix, ResolvedProblem problem) {
    FreshFigures fresh = mix.fresh();
    return IntStream.range(0, mix.limits().size())
        .mapToObj(
            i ->
                new LimitRow(
                    i,
                    problem.limits().get(i),
                    mix.limits().get(i),
                    fresh == null ? Double.NaN : fresh.limits().get(i)))
        .toList();
  }

  String name() {
    return figures.name();
  }

  /** Each limit has its own decimals, as one may be a thousand times another. */
  String show(@Nullable Double amount) {
    return Digits.fitting(Arrays.asList(figures.valueAtRisk(), figures.cvar())).apply(amount);
  }

  /** The capped figure over the max; NaN unless the max is above 0. */
  double used() {
    return overMax(figures.value());
  }

  double freshUsed() {
    return overMax(fresh);
  }

  boolean isOverOnFresh() {
    return figures.max() != null && Comparison.difference(fresh, figures.max()) > 0;
  }

  /** Whether another mix's figure is above the max, once that is tightened for the confidence. */
  boolean isInMargin(double figure) {
    return figures.max() != null
        && figures.margin() != null
        && figure > figures.max() - figures.margin();
  }

  double overMax(double amount) {
    return figures.max() != null && figures.max() > 0 ? amount / figures.max() : Double.NaN;
  }

  boolean measuresVar() {
    return figures.measure() == RiskMeasure.VAR;
  }

  boolean capsVar() {
    return measuresVar() && figures.max() != null;
  }

  /** Whether it binds or is broken. */
  boolean isTight() {
    return figures.binding() || figures.breached();
  }
}
