package io.tailbound.report;

import io.tailbound.problem.Line;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one line of a mix.
 *
 * @param inForce its figures in the book in force; null where there is none to compare with
 * @param capitalShare its capital over the mix's; null unless that is above 0
 */
record LineRow(
    LineFigures figures, Line terms, @Nullable LineFigures inForce, @Nullable Double capitalShare) {

  /**
   * Orders lines by their capital, largest first. It takes the larger of the capital in this mix
   * and in force, so that a large line that was dropped is still near the top.
   */
  static final Comparator<LineRow> BY_CAPITAL =
      Comparator.comparingDouble(LineRow::largestCapital).reversed();

  /** In the table's order. */
  static List<LineRow> of(Mix mix, @Nullable Mix current, ResolvedProblem problem) {
    return IntStream.range(0, mix.lines().size())
        .mapToObj(
            i ->
                new LineRow(
                    mix.lines().get(i),
                    problem.lines().get(i),
                    current == null ? null : current.lines().get(i),
                    mix.capital() > 0 ? mix.lines().get(i).capital() / mix.capital() : null))
        .toList();
  }

  String name() {
    return figures.name();
  }

  @Nullable Double current() {
    return inForce == null ? null : inForce.exposure();
  }

  /** On a line with steps it is taken in decimals, so that 0.05 less 0.043 is 0.007. */
  @Nullable Double change() {
    if (inForce == null) {
      return null;
    }
    double change = figures.exposure() - inForce.exposure();
    return terms.step() > 0 && change != 0 && Double.isFinite(change)
        ? Decimals.shortest(figures.exposure())
            .subtract(Decimals.shortest(inForce.exposure()))
            .doubleValue()
        : change;
  }

  LineFigures.@Nullable Bound bound() {
    return figures.bound() == LineFigures.Bound.NONE ? null : figures.bound();
  }

  private double largestCapital() {
    return Math.max(Math.abs(figures.capital()), inForce == null ? 0 : Math.abs(inForce.capital()));
  }
}
