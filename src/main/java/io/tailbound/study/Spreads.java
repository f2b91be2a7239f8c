package io.tailbound.study;

import io.tailbound.result.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/** Sums up how a figure varies over replications, and how that falls with the sample size. */
final class Spreads {
  private static final double WHISKER = 1.5;
  private static final int MAX_BINS = 40;

  /** Relative. Figures closer than this differ by the solver's rounding, not by their samples. */
  private static final double ROUNDING = 1e-9;

  private Spreads() {}

  /** One run's figure, with the 95% interval that the run gave for its true value. */
  record RunFigure(double value, @Nullable Interval interval) {}

  /** Summarises one or more runs, each of which solved a sample of this many rows. */
  static Spread of(List<RunFigure> estimates, @Nullable Double truth, long rows) {
    double[] sorted = estimates.stream().mapToDouble(RunFigure::value).sorted().toArray();
    DescriptiveStatistics figures = new DescriptiveStatistics(sorted);
    boolean varies = figures.getMax() - figures.getMin() > ROUNDING * Math.abs(figures.getMean());
    double sd = varies ? figures.getStandardDeviation() : 0;
    int intervals = 0;
    int covered = 0;
    for (RunFigure estimate : estimates) {
      if (estimate.interval() != null) {
        intervals++;
        covered += truth != null && covers(estimate.interval(), truth) ? 1 : 0;
      }
    }
    return new Spread(
        figures.getMean(),
        sorted.length > 1 ? sd : null,
        intervals,
        truth == null || intervals == 0 ? null : (double) covered / intervals,
        box(sorted),
        varies ? histogram(figures, truth == null ? figures.getMean() : truth, rows) : null);
  }

  static boolean covers(Interval interval, double truth) {
    double slack = ROUNDING * Math.abs(truth);
    return interval.low() - slack <= truth && truth <= interval.high() + slack;
  }

  private static Spread.Box box(double[] sorted) {
    Percentile quartile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    double lower = quartile.evaluate(sorted, 25);
    double upper = quartile.evaluate(sorted, 75);
    double reach = WHISKER * (upper - lower);
    return new Spread.Box(
        Arrays.stream(sorted).filter(x -> x >= lower - reach).reduce(lower, Math::min),
        lower,
        quartile.evaluate(sorted, 50),
        upper,
        Arrays.stream(sorted).filter(x -> x <= upper + reach).reduce(upper, Math::max));
  }

  private static Spread.Histogram histogram(
      DescriptiveStatistics figures, double centre, long rows) {
    double root = Math.sqrt((double) rows);
    int[] counts = new int[Math.min(MAX_BINS, (int) Math.ceil(Math.sqrt((double) figures.getN())))];
    double least = figures.getMin();
    double width = (figures.getMax() - least) / counts.length;
    for (double value : figures.getValues()) {
      counts[Math.min((int) ((value - least) / width), counts.length - 1)]++;
    }
    return new Spread.Histogram(
        root * (least - centre),
        root * width,
        Arrays.stream(counts).boxed().toList(),
        root * (figures.getMean() - centre),
        root * figures.getStandardDeviation());
  }

  /** The least-squares slope of log sd against log size, over the sizes whose sd is above 0. */
  static @Nullable Double slope(List<SizeFigures> sizes, Function<SizeFigures, Spread> figure) {
    SimpleRegression fit = new SimpleRegression();
    for (SizeFigures size : sizes) {
      Double sd = size.objective() == null ? null : figure.apply(size).sd();
      if (sd != null && sd > 0) {
        fit.addData(Math.log((double) size.rows()), Math.log(sd));
      }
    }
    return fit.getN() < 2 ? null : fit.getSlope();
  }
}
