package io.tailbound.analysis;

import static io.tailbound.analysis.Replicates.NORMAL;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.table.MemoryTable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Independent normal lines with an sd of 1, so that every mix's true figures have a closed form.
 */
record NormalBook(double[] means) {

  /** The means rise evenly from the first to the last. */
  static NormalBook of(int lines, double first, double last) {
    return new NormalBook(
        IntStream.range(0, lines)
            .mapToDouble(line -> first + (last - first) * line / Math.max(1, lines - 1))
            .toArray());
  }

  static double standardCvar(double alpha) {
    return NORMAL.density(NORMAL.inverseCumulativeProbability(alpha)) / (1 - alpha);
  }

  MemoryTable draw(int rows, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] columns = new double[means.length][rows];
    for (int line = 0; line < means.length; line++) {
      double mean = means[line];
      Arrays.setAll(columns[line], row -> mean + random.nextGaussian());
    }
    return new MemoryTable(Tables.names(means.length), columns, null);
  }

  Result solve(String yaml, int rows, long seed) {
    return Replicates.solve(yaml, draw(rows, seed));
  }

  List<Mix> optima(String yaml, int rows, int runs) {
    ResolvedProblem problem = Replicates.problem(yaml, means.length);
    return LongStream.range(0, runs)
        .mapToObj(seed -> Analysis.solve(problem, draw(rows, seed), Progress.NONE).mix())
        .toList();
  }

  double result(Mix mix) {
    double[] exposures = Definitions.exposures(mix);
    return IntStream.range(0, means.length).mapToDouble(j -> means[j] * exposures[j]).sum();
  }

  double sd(Mix mix) {
    return Math.sqrt(Arrays.stream(Definitions.exposures(mix)).map(x -> x * x).sum());
  }

  double cvar(Mix mix, double alpha) {
    return standardCvar(alpha) * sd(mix) - result(mix);
  }

  double valueAtRisk(Mix mix, double alpha) {
    return NORMAL.inverseCumulativeProbability(alpha) * sd(mix) - result(mix);
  }
}
