package io.tailbound.study;

import io.tailbound.problem.Line;
import io.tailbound.simulation.GaussianBook;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The mixes within the bounds that minimise {@code variance / 2 - appetite * mean}.
 *
 * <p>Each is found exactly by block principal pivoting: guess which lines sit on a bound, solve for
 * the others, and change the guesses that prove wrong.
 */
final class VarianceFrontier {
  /**
   * Relative. A line leaves its bound only if the gradient pulls it off by more than this, so that
   * rounding cannot flip it to and fro.
   */
  private static final double SLACK = 1e-12;

  /**
   * Changing every wrong guess at once is fast, but may cycle. After this many rounds with no
   * progress only the first wrong guess is changed, which is certain to end.
   */
  private static final int PATIENCE = 10;

  private static final int MAX_ROUNDS = 100_000;

  private enum Place {
    FREE,
    MIN,
    MAX
  }

  private final GaussianBook book;
  private final List<Line> lines;
  private final Place[] places;

  VarianceFrontier(GaussianBook book, List<Line> lines) {
    this.book = book;
    this.lines = lines;
    this.places = new Place[lines.size()];
    Arrays.fill(places, Place.FREE);
  }

  RealVector at(double appetite) {
    int fewest = Integer.MAX_VALUE;
    int stalled = 0;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      RealVector mix = solveFreeLines(appetite);
      RealVector risk = book.covariance().operate(mix);
      Place[] better = new Place[places.length];
      Arrays.setAll(better, i -> betterPlace(i, mix.getEntry(i), risk.getEntry(i), appetite));
      int[] wrong = IntStream.range(0, places.length).filter(i -> better[i] != places[i]).toArray();
      if (wrong.length == 0) {
        return mix;
      }
      stalled = wrong.length < fewest ? 0 : stalled + 1;
      fewest = Math.min(fewest, wrong.length);
      for (int i = 0; i < (stalled < PATIENCE ? wrong.length : 1); i++) {
        places[wrong[i]] = better[wrong[i]];
      }
    }
    throw new IllegalStateException("The Gaussian program did not settle on its active bounds");
  }

  private Place betterPlace(int line, double exposure, double risk, double appetite) {
    Line bounds = lines.get(line);
    if (places[line] == Place.FREE) {
      return exposure < bounds.min() ? Place.MIN : exposure > bounds.max() ? Place.MAX : Place.FREE;
    }
    double gain = appetite * book.mean().getEntry(line);
    double pull = places[line] == Place.MIN ? gain - risk : risk - gain;
    boolean leaves =
        pull > SLACK * (Math.abs(gain) + Math.abs(risk)) && bounds.min() < bounds.max();
    return leaves ? Place.FREE : places[line];
  }

  private RealVector solveFreeLines(double appetite) {
    RealVector mix = book.mean().mapMultiply(0);
    for (int i = 0; i < places.length; i++) {
      if (places[i] != Place.FREE) {
        mix.setEntry(i, places[i] == Place.MIN ? lines.get(i).min() : lines.get(i).max());
      }
    }
    int[] free = IntStream.range(0, places.length).filter(i -> places[i] == Place.FREE).toArray();
    if (free.length > 0) {
      RealVector pull = book.mean().mapMultiply(appetite).subtract(book.covariance().operate(mix));
      double[] side = Arrays.stream(free).mapToDouble(pull::getEntry).toArray();
      RealMatrix system = book.covariance().getSubMatrix(free, free);
      RealVector solved =
          new CholeskyDecomposition(system, 0, 0)
              .getSolver()
              .solve(MatrixUtils.createRealVector(side));
      for (int k = 0; k < free.length; k++) {
        mix.setEntry(free[k], solved.getEntry(k));
      }
    }
    return mix;
  }
}
