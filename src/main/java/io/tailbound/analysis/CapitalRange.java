package io.tailbound.analysis;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Verdict;
import io.tailbound.inference.Wording;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.ScanClient;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The range of the capital limit over which it decides the answer. */
final class CapitalRange {
  /** The ends need only be about right, and the points need the scans. */
  private static final int MOST_SCANS = 5;

  private static final double NONE = Double.POSITIVE_INFINITY;

  private CapitalRange() {}

  /**
   * The limits of a frontier's points. An end that is not given is found: for a limit on the VaR,
   * as the VaR of the mix that would end the range of the CVaR.
   *
   * @param riders clients that share the scans, if any are run
   */
  static double[] limits(
      Solver solver,
      boolean onVar,
      @Nullable Double from,
      @Nullable Double to,
      int points,
      List<? extends ScanClient> riders) {
    CanonicalProblem free = solver.problem().withMax(solver.problem().capital(), NONE);
    CanonicalProblem anyMix = free.feasibility();
    Search least =
        solver.search(anyMix.with(free.capital(), anyMix.cost(free.capital()).withPrice(1)));
    Search most = solver.search(free);
    List<ScanClient> wanted = new ArrayList<>();
    if (from == null) {
      wanted.add(least);
    }
    if (to == null) {
      wanted.add(most);
    }
    if (!wanted.isEmpty()) {
      wanted.addAll(riders);
      solver.run(wanted, MOST_SCANS);
    }
    double low = from != null ? from : capital(least, onVar);
    double high = to != null ? to : capital(most, onVar);
    if (Double.isNaN(high)) {
      // More capital always pays, so any top is as good as another.
      double given = solver.resolved().capitalLimit().max();
      double size =
          DoubleStream.of(given, low).filter(Double::isFinite).map(Math::abs).max().orElse(0);
      high = size > 0 ? 2 * size : 1;
    }
    if (from == null) {
      // The least capital allows one mix only, at an undefined price, and often that is the empty
      // book.
      boolean empty = Double.isNaN(low) || low == 0;
      low =
          empty
              ? Math.min(high, high / points)
              : low + 1e-3 * Math.max(high - low, 1e-3 * Math.abs(low));
      low = tidy(low, high - low);
    }
    high = to == null ? Math.max(tidy(high, high - low), low) : high;
    return spaced(Math.min(low, high), high, points);
  }

  private static double capital(Search search, boolean onVar) {
    ExactEvaluation best = search.best();
    if (best == null || search.verdict() == Verdict.UNBOUNDED) {
      return Double.NaN;
    }
    return onVar ? best.valueAtRisk(best.problem().capital()) : best.capital();
  }

  /** Rounds up to the digits that matter over a span. */
  private static double tidy(double value, double span) {
    double size = span > 0 ? span : Math.abs(value);
    if (size == 0) {
      return value;
    }
    int decimals = 3 - (int) Math.floor(Math.log10(size));
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.CEILING).doubleValue();
  }

  private static double[] spaced(double low, double high, int points) {
    if (points == 1 || low == high) {
      return new double[] {high};
    }
    return IntStream.range(0, points)
        .mapToDouble(k -> (low * (points - 1 - k) + high * k) / (points - 1))
        .map(limit -> Wording.round(limit, 15, RoundingMode.HALF_EVEN).doubleValue())
        .toArray();
  }
}
