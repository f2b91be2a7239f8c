package io.tailbound.report;

import io.tailbound.result.LineFigures;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The sums over some lines, in one mix. Each is NaN for a book in force that was not given.
 *
 * @param held how many of the lines have an exposure that is not 0
 * @param premium the exposures times the premiums per unit
 */
record LineSums(double held, double premium, double expectedResult, double capital) {
  static LineSums after(List<LineRow> lines) {
    return of(lines, LineRow::figures);
  }

  static LineSums before(List<LineRow> lines) {
    return of(lines, LineRow::inForce);
  }

  /** Before costs; NaN unless the capital is above 0. */
  double returnOnCapital() {
    return capital > 0 ? expectedResult / capital : Double.NaN;
  }

  private static LineSums of(List<LineRow> lines, Function<LineRow, @Nullable LineFigures> mix) {
    int held = 0;
    double premium = 0;
    double result = 0;
    double capital = 0;
    for (LineRow line : lines) {
      LineFigures figures = mix.apply(line);
      if (figures == null) {
        return new LineSums(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
      }
      held += figures.exposure() == 0 ? 0 : 1;
      premium += figures.exposure() * line.terms().premium();
      result += figures.expectedResult();
      capital += figures.capital();
    }
    return new LineSums(held, premium, result, capital);
  }
}
