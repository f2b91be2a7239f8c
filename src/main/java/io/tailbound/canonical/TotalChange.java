package io.tailbound.canonical;

import io.tailbound.ascent.Hinges;
import io.tailbound.ascent.UnitRows;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ScanSums;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The turnover: the sum over the lines of |exposure - current|. */
public record TotalChange(double[] current) implements ClosedFormFigure {
  @Override
  public double size(int line, ColumnStatistics statistics) {
    return 1;
  }

  @Override
  public Figure recession() {
    return new TotalChange(new double[current.length]);
  }

  @Override
  public double at(double[] exposures, ColumnStatistics statistics) {
    double[] changes = new double[exposures.length];
    Arrays.setAll(changes, line -> Math.abs(exposures[line] - current[line]));
    return Kernels.sum(changes, changes.length);
  }

  /** Each change is exact to its last digit, and none cancels another. */
  @Override
  public Computed value(double[] exposures, double threshold, ScanSums sums) {
    double total = at(exposures, sums.statistics());
    return new Computed(total, total, 0);
  }

  @Override
  public double[] gradient(double[] exposures, ColumnStatistics statistics) {
    return IntStream.range(0, current.length)
        .mapToDouble(line -> Math.signum(exposures[line] - current[line]))
        .toArray();
  }

  /** Uses |x| = 2 max(x, 0) - x. */
  @Override
  public Hinges hinges(
      WorkingLines working, double[] exposureUnits, double unit, ColumnStatistics statistics) {
    int[] lines = working.lines();
    double[] units = Kernels.gather(exposureUnits, lines);
    double[] unchanged = working.held().clone();
    Arrays.stream(lines).forEach(line -> unchanged[line] = current[line]);
    double inForce = Kernels.sum(Kernels.gather(current, lines), lines.length);
    return new Hinges(
        IntStream.range(0, lines.length).toArray(),
        (at(unchanged, statistics) + inForce) / unit,
        Arrays.stream(units).map(each -> -each / unit).toArray(),
        new UnitRows(lines.length),
        Arrays.stream(lines).mapToDouble(line -> -current[line] / exposureUnits[line]).toArray(),
        Arrays.stream(units).map(each -> 2 * each / unit).toArray());
  }

  /** For any share s from 0 to 1, |x| is at least (2 s - 1) x. */
  @Override
  public @Nullable Minorant minorant(double[] shares, ScanSums sums) {
    if (!Arrays.stream(shares).allMatch(share -> share >= 0 && share <= 1)) {
      return null;
    }
    double[] signs = Arrays.stream(shares).map(share -> 2 * share - 1).toArray();
    ColumnStatistics statistics = sums.statistics();
    return new Minorant(
        -Kernels.dot(signs, current), signs, terms(current, statistics), sizes(statistics));
  }
}
