package io.tailbound.analysis;

import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.ResolvedProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Seeded problems on books of layers whose cells are mostly empty, with more lines than the ascent
 * works on at once. The seeds take the shapes in turn.
 */
final class SparseProblem {
  private static final double NONE = Double.POSITIVE_INFINITY;

  enum Shape {
    /** Every line has a max, as a share of a contract does, so nearly all end on a bound. */
    SHARES,
    /** Half the lines have no max. */
    AS_DRAWN,
    /** Floors on overlapping groups, which the first working lines are too few to meet. */
    FLOORS,
    /** Lines that share no events and have no max, under a wide tail. Hundreds are written. */
    DIVERSE
  }

  private SparseProblem() {}

  static RandomProblem draw(long seed) {
    return draw(seed, Shape.values()[(int) (seed % Shape.values().length)]);
  }

  static RandomProblem draw(long seed, Shape shape) {
    Random random = new Random(new SplittableRandom(seed).split().nextLong());
    boolean diverse = shape == Shape.DIVERSE;
    int lines = diverse ? random.nextInt(310, 400) : random.nextInt(310, 900);
    int years = random.nextInt(700, 1500);
    Tables.Data data = layers(years, lines, diverse ? lines : random.nextInt(3, 30), random);
    int sampleRows = random.nextBoolean() ? 0 : random.nextInt(100, 500);
    String name = "seed " + seed + ": " + shape + " sample " + sampleRows;
    RandomProblem drawn =
        RandomProblem.on(data, name, random, !diverse && random.nextInt(4) > 0, sampleRows);
    ResolvedProblem problem =
        switch (shape) {
          case SHARES -> capped(drawn);
          case AS_DRAWN -> drawn.problem();
          case FLOORS -> withFloors(capped(drawn), drawn.usual(), random);
          case DIVERSE -> diversified(drawn);
        };
    return drawn.with(problem, "sparse").asSparseLosses();
  }

  /** Each line is a layer on one region's yearly event, and many of its losses are total. */
  private static Tables.Data layers(int years, int lines, int regions, Random random) {
    double[][] events = new double[regions][years];
    for (double[] sizes : events) {
      Arrays.setAll(sizes, year -> Math.pow(1 - random.nextDouble(), -0.7));
    }
    double[][] columns = new double[lines][years];
    for (int line = 0; line < lines; line++) {
      double[] sizes = events[line % regions];
      double attachment = Math.pow(random.nextDouble(0.015, 0.08), -0.7);
      double money = Math.exp(2 * random.nextGaussian());
      double[] losses = new double[years];
      for (int year = 0; year < years; year++) {
        double ground = sizes[year] * Math.exp(0.3 * random.nextGaussian());
        losses[year] = money * Math.max(0, Math.min(1, ground / attachment - 1));
      }
      double mean = Arrays.stream(losses).average().orElseThrow();
      double premium = mean * random.nextDouble(0.95, 1.6) + 0.01 * money * random.nextDouble();
      Arrays.setAll(columns[line], year -> premium - losses[year]);
    }
    return new Tables.Data(columns, null);
  }

  private static ResolvedProblem capped(RandomProblem drawn) {
    ResolvedProblem problem = drawn.problem();
    for (int j = 0; j < drawn.usual().length; j++) {
      Line line = problem.lines().get(j);
      problem = Variants.withLine(problem, j, line.min(), Math.min(line.max(), drawn.usual()[j]));
    }
    return problem;
  }

  private static ResolvedProblem withFloors(ResolvedProblem start, double[] usual, Random random) {
    ResolvedProblem problem = start;
    for (int floor = 0; floor < 4; floor++) {
      List<Double> coefficients =
          Arrays.stream(usual).mapToObj(unit -> random.nextBoolean() ? 1 / unit : 0).toList();
      double side = usual.length * random.nextDouble(0.15, 0.35);
      problem =
          Variants.withConstraint(
              problem,
              new Constraint("floor" + floor, coefficients, side, floor == 0 ? side : NONE));
    }
    return problem;
  }

  private static ResolvedProblem diversified(RandomProblem drawn) {
    ResolvedProblem problem = drawn.problem();
    for (int j = 0; j < drawn.usual().length; j++) {
      problem = Variants.withLine(problem, j, 0, NONE);
    }
    Limit limit = problem.limits().get(0);
    return problem.withLimit(
        0, new Limit(limit.name(), 0.6, 10 * drawn.money(), limit.lines(), true, null));
  }
}
