package io.tailbound.analysis;

import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.ExponentialUtility;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.MaxResult;
import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.MaxUtility;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ObjectiveKind;
import io.tailbound.problem.PowerUtility;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import io.tailbound.problem.Turnover;
import io.tailbound.problem.Utility;
import io.tailbound.problem.Values;
import io.tailbound.result.Result;
import io.tailbound.table.CompressedTable;
import io.tailbound.table.ScenarioTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A random table, and a random problem of a size to match it.
 *
 * @param usual for each line, the exposure that puts this much money at risk
 * @param sparse whether the solver is given premiums and sparse losses in place of the results
 */
record RandomProblem(
    ResolvedProblem problem,
    Tables.Data data,
    double[] usual,
    double money,
    int partitions,
    String label,
    boolean sparse) {
  static final double NONE = Double.POSITIVE_INFINITY;
  private static final double[] ALPHAS = {0.5, 0.9, 0.95, 0.99, 0.99, 0.995, 0.9999};

  /** With all features, or only the paper's: bounds and one limit. */
  static RandomProblem draw(
      long seed, boolean allFeatures, int rows, int mostLines, int sampleRows) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Tables.Kind kind = Tables.Kind.values()[random.nextInt(Tables.Kind.values().length)];
    Tables.Data data =
        Tables.draw(
            kind,
            rows + random.nextInt(2) * random.nextInt(100),
            2 + random.nextInt(mostLines - 1),
            random);
    return on(data, "seed " + seed + ": " + kind, random, allFeatures, sampleRows);
  }

  /** A problem on this table, which may first be weighted or sorted. */
  static RandomProblem on(
      Tables.Data table, String name, Random random, boolean allFeatures, int sampleRows) {
    Tables.Data data = table;
    boolean weighted = random.nextInt(4) == 0;
    boolean sorted = random.nextInt(4) == 0;
    data = weighted ? data.weighted(random) : data;
    data = sorted ? data.sorted() : data;
    double money = Math.pow(10, random.nextInt(10) - 2);
    double[] usual = new double[data.lines()];
    for (int line = 0; line < usual.length; line++) {
      usual[line] = data.size(line) > 0 ? money / data.size(line) : 1;
    }
    ResolvedProblem problem =
        new Draft(random, data, usual, money, allFeatures).problem(sampleRows);
    String label =
        name + (weighted ? " weighted" : "") + (sorted ? " sorted" : "") + " x" + data.lines();
    return new RandomProblem(
        problem,
        data,
        usual,
        money,
        1 + random.nextInt(random.nextInt(4) == 0 ? 40 : 6),
        label,
        false);
  }

  RandomProblem with(ResolvedProblem other, String note) {
    return new RandomProblem(other, data, usual, money, partitions, label + ", " + note, sparse);
  }

  /** The same problem, to be solved on sparse batches of each line's shortfall from its best. */
  RandomProblem asSparseLosses() {
    return new RandomProblem(problem, data, usual, money, partitions, label, true);
  }

  Result solve() {
    if (!sparse) {
      return Analysis.solve(problem, data.table(partitions), Progress.NONE);
    }
    double[] premiums = data.best();
    ScenarioTable losses = new CompressedTable(data.lossesBelow(premiums).table(partitions), 1);
    return Analysis.solve(Variants.withPremiums(problem, premiums), losses, Progress.NONE);
  }

  @Override
  public String toString() {
    return label;
  }

  private record Draft(Random random, Tables.Data data, double[] usual, double money, boolean all) {
    ResolvedProblem problem(int sampleRows) {
      List<Line> lines = IntStream.range(0, usual.length).mapToObj(this::line).toList();
      List<Limit> limits =
          IntStream.range(0, all ? 1 + random.nextInt(3) : 1).mapToObj(this::limit).toList();
      List<Constraint> constraints =
          IntStream.range(0, all ? random.nextInt(4) : 0).mapToObj(this::constraint).toList();
      double total = Arrays.stream(usual).sum();
      Turnover turnover =
          chance(0.3)
              ? new Turnover(
                  random.nextBoolean() ? NONE : total * random.nextDouble(),
                  random.nextInt(2) * 0.1 * money / total)
              : null;
      return new ResolvedProblem(
          Values.RESULTS,
          lines,
          turnover != null || chance(0.2),
          limits,
          constraints,
          turnover,
          objective(),
          new SolverSettings(1e-8, 50, null, 1, sampleRows));
    }

    /** Never without all features. */
    private boolean chance(double probability) {
      return all && random.nextDouble() < probability;
    }

    private Line line(int line) {
      double unit = usual[line];
      double min = random.nextInt(5) == 0 ? 0.4 * unit * random.nextDouble() : 0;
      min = chance(0.1) ? -unit : min;
      boolean capped =
          random.nextBoolean() || Arrays.stream(data.columns()[line]).allMatch(x -> x >= 0);
      double max = capped ? unit * (0.5 + random.nextInt(3)) : NONE;
      max = chance(0.05) ? Math.max(min, 0) : max;
      return new Line(
          "line" + line,
          min,
          max,
          0,
          random.nextInt(4) == 0 ? 0 : Math.min(max, unit * random.nextDouble()));
    }

    private List<Integer> someLines() {
      int sure = random.nextInt(usual.length);
      return IntStream.range(0, usual.length)
          .filter(line -> line == sure || random.nextBoolean())
          .boxed()
          .toList();
    }

    private Limit limit(int position) {
      List<Integer> lines =
          position > 0 && chance(0.6)
              ? someLines()
              : IntStream.range(0, usual.length).boxed().toList();
      Limit limit =
          new Limit(
              "limit" + position,
              ALPHAS[random.nextInt(ALPHAS.length)],
              NONE,
              lines,
              chance(0.2),
              null);
      double typical = Math.abs(new Definitions(null, data).tail(limit, usual).cvar());
      return position > 0 && chance(0.2)
          ? limit
          : limit.withMax((typical + 0.01 * money) * (0.1 + random.nextDouble()));
    }

    private Constraint constraint(int position) {
      List<Integer> lines = someLines();
      List<Double> coefficients =
          IntStream.range(0, usual.length)
              .mapToObj(line -> lines.contains(line) ? (chance(0.1) ? -1 : 1) / usual[line] : 0)
              .toList();
      double side = lines.size() * random.nextDouble();
      return switch (random.nextInt(5)) {
        case 0 -> new Constraint("constraint" + position, coefficients, side / 2, side / 2);
        case 1 -> new Constraint("constraint" + position, coefficients, side / 2, NONE);
        case 2 -> new Constraint("constraint" + position, coefficients, side / 4, side);
        default -> new Constraint("constraint" + position, coefficients, -NONE, side);
      };
    }

    private Objective objective() {
      List<ObjectiveKind> plainKinds = List.of(new MaxResult(), new MinCvar(), new MaxRorac());
      int kind = chance(0.6) ? random.nextInt(4) : 0; // The fourth kind is max-utility.
      List<CapitalCost> costs = new ArrayList<>();
      while (chance(0.3)) {
        double exponent = chance(0.3) ? 1.5 + random.nextInt(2) / 2.0 : 1;
        double above = exponent > 1 || chance(0.5) ? 2 * money * random.nextDouble() : 0;
        costs.add(
            new CapitalCost(
                0.06 * random.nextDouble() * Math.pow(money, 1 - exponent), above, exponent));
      }
      boolean floor = chance(kind == plainKinds.indexOf(new MinCvar()) ? 0.8 : 0.1);
      double minResult = floor ? 0.08 * money * usual.length * random.nextDouble() : -NONE;
      if (kind < plainKinds.size()) {
        return new Objective(plainKinds.get(kind), 0, minResult, costs);
      }
      Utility utility =
          random.nextBoolean()
              ? new ExponentialUtility((0.02 + 0.3 * random.nextDouble()) / money)
              : new PowerUtility(1 + random.nextInt(3), money * (10 + 100 * random.nextDouble()));
      return new Objective(new MaxUtility(utility), 0, minResult, costs);
    }
  }
}
