package io.tailbound.analysis;

import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Seeded problems of the kinds on which a solver is likeliest to be wrong: up to 400 lines, missing
 * or very loose bounds, exact hedges, tiny samples, sorted rows, and a limit at the edge of
 * feasibility.
 */
final class HardProblem {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final int[] SAMPLE_ROWS = {0, 0, 8, 20, 60, 200};

  private enum Bounds {
    AS_DRAWN,
    FREE,
    MIXED,
    LOOSE
  }

  private HardProblem() {}

  static RandomProblem draw(long seed) {
    Random random = new Random(new SplittableRandom(seed).split().nextLong());
    int lines = lines(random);
    Tables.Kind kind = Tables.Kind.values()[random.nextInt(Tables.Kind.values().length)];
    Tables.Data data = Tables.draw(kind, random.nextInt(150, 700) + lines, lines, random);
    boolean hedged = random.nextBoolean();
    if (hedged) {
      hedge(data.columns(), random);
    }
    int sampleRows = SAMPLE_ROWS[random.nextInt(SAMPLE_ROWS.length)];
    // A sample with fewer rows than lines only delays the first useful scan, at great cost if wide.
    sampleRows += sampleRows > 0 && lines >= 50 ? lines : 0;
    String name =
        "seed " + seed + ": " + kind + (hedged ? " hedged" : "") + " sample " + sampleRows;
    RandomProblem drawn = RandomProblem.on(data, name, random, random.nextBoolean(), sampleRows);
    drawn = withBounds(drawn, Bounds.values()[random.nextInt(Bounds.values().length)], random);
    drawn = random.nextInt(3) == 0 ? withBudget(drawn, random) : drawn;
    return random.nextInt(5) == 0 ? atTheEdge(drawn, random) : drawn;
  }

  /** The time grows with the cube of the lines, so only one problem in 200 has 50 or more. */
  private static int lines(Random random) {
    int rank = random.nextInt(200);
    if (rank < 199) {
      return rank < 180 ? random.nextInt(2, 16) : random.nextInt(16, 50);
    }
    return (int) Math.round(50 * Math.pow(8, Math.pow(random.nextDouble(), 2)));
  }

  /**
   * Makes some lines the negative, a copy or a power-of-two multiple of another, to the last bit.
   */
  private static void hedge(double[][] columns, Random random) {
    double[] factors = {-1, -1, 1, -2, 0.5};
    for (int left = 1 + random.nextInt(1 + columns.length / 5); left > 0; left--) {
      int from = random.nextInt(columns.length);
      int to = (from + 1 + random.nextInt(columns.length - 1)) % columns.length;
      double factor = factors[random.nextInt(factors.length)];
      columns[to] = Arrays.stream(columns[from]).map(value -> factor * value).toArray();
    }
  }

  private static RandomProblem withBounds(RandomProblem drawn, Bounds bounds, Random random) {
    ResolvedProblem problem = drawn.problem();
    for (int j = 0; j < problem.lines().size(); j++) {
      Line line = problem.lines().get(j);
      double far = bounds == Bounds.LOOSE ? 1e4 * drawn.usual()[j] : NONE;
      boolean below = bounds == Bounds.MIXED ? random.nextBoolean() : bounds != Bounds.AS_DRAWN;
      boolean above = bounds == Bounds.MIXED ? random.nextBoolean() : bounds != Bounds.AS_DRAWN;
      problem = Variants.withLine(problem, j, below ? -far : line.min(), above ? far : line.max());
    }
    return drawn.with(problem, bounds.toString());
  }

  /** Caps or fixes the total, which a hedge can then be used to get round. */
  private static RandomProblem withBudget(RandomProblem drawn, Random random) {
    double total = drawn.usual().length * random.nextDouble(0.05, 0.6);
    List<Double> coefficients = Arrays.stream(drawn.usual()).mapToObj(unit -> 1 / unit).toList();
    Constraint budget =
        new Constraint("budget", coefficients, random.nextBoolean() ? total : -NONE, total);
    return drawn.with(Variants.withConstraint(drawn.problem(), budget), "budget");
  }

  /**
   * Puts the first limit between 1e-3 and 1e-7 to either side of the least CVaR. The solver finds
   * that value, but only to place the limit: the answer is judged like any other.
   */
  private static RandomProblem atTheEdge(RandomProblem drawn, Random random) {
    ResolvedProblem problem = drawn.problem();
    Limit limit = problem.limits().get(0);
    Result least =
        drawn
            .with(Variants.withoutObjective(problem.withLimit(0, limit.withMax(NONE))), "")
            .solve();
    if (least.status() != Status.OPTIMAL
        || Math.abs(least.mix().capital()) < 0.01 * drawn.money()) {
      return drawn;
    }
    double offset = (random.nextInt(3) == 0 ? -1 : 1) * Math.pow(10, -random.nextInt(3, 8));
    double max = least.mix().capital() + offset * Math.abs(least.mix().capital());
    return drawn.with(problem.withLimit(0, limit.withMax(max)), "edge " + offset);
  }
}
