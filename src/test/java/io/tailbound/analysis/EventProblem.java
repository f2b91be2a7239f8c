package io.tailbound.analysis;

import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.EventCondition;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.MaxResult;
import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.problem.SolverSettings;
import io.tailbound.problem.Turnover;
import io.tailbound.problem.Values;
import io.tailbound.result.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A seeded problem on a year-event loss table. Books have years with no event, total losses that
 * tie between events, recoveries, weights and short positions. Many are far larger than their
 * sample.
 */
record EventProblem(String label, ResolvedProblem problem, EventBook book) {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final List<String> ZONES = List.of("north", "south", "east");

  /** Which rules a problem has beyond limits on events. */
  enum Family {
    EVENTS,
    VAR,
    SIGNED,
    /** So few lines and steps that every mix can be tried. Half have VaR limits. */
    TINY,
    SIGNED_VAR
  }

  Result solve() {
    return Analysis.solve(problem, book.scannedFor(problem), Progress.NONE);
  }

  static EventProblem draw(Family family, long seed) {
    Random random = new Random(new SplittableRandom(seed).split().nextLong() + family.ordinal());
    int width =
        switch (family) {
          case EVENTS -> random.nextInt(25) == 0 ? random.nextInt(310, 400) : random.nextInt(1, 25);
          case VAR, SIGNED, SIGNED_VAR -> random.nextInt(2, 14);
          case TINY -> random.nextInt(1, 5);
        };
    int years = family == Family.EVENTS ? random.nextInt(20, 1500) : random.nextInt(20, 260);
    EventBook book = book(width, years, random);
    List<Line> lines = lines(book, family, random);
    int sampleRows = random.nextInt(3) == 0 ? 0 : random.nextInt(20, 150);
    boolean onVar =
        family == Family.VAR
            || family == Family.SIGNED_VAR
            || (family == Family.TINY && random.nextBoolean());
    SolverSettings settings =
        new SolverSettings(1e-8, 50, null, seed, family == Family.TINY ? 0 : sampleRows);
    double[] usual = lines.stream().mapToDouble(line -> line.max() * random.nextDouble()).toArray();
    List<Limit> limits = new ArrayList<>();
    for (int k = random.nextInt(1, 4); k > 0; k--) {
      limits.add(limit("limit" + limits.size(), width, onVar && k == 1, random));
    }
    ResolvedProblem problem =
        new ResolvedProblem(
            Values.LOSSES,
            lines,
            true,
            limits,
            constraints(usual, family, random),
            turnover(usual, family, random),
            Objective.MAX_RESULT,
            settings);
    for (int k = 0; k < limits.size(); k++) {
      double figure =
          book.tail(problem, limits.get(k), usual)[
              limits.get(k).measure() == RiskMeasure.VAR ? 0 : 1];
      problem = problem.withLimit(k, limits.get(k).withMax(figure * random.nextDouble(0.5, 1.2)));
    }
    return new EventProblem(family + " " + seed, withObjective(problem, book, usual, random), book);
  }

  private static EventBook book(int width, int years, Random random) {
    double rate = Math.exp(random.nextDouble(-2.5, 1.3));
    boolean capped = random.nextBoolean();
    double gains = random.nextInt(4) == 0 ? 0.15 : 0;
    double money = Math.pow(10, random.nextInt(-2, 9));
    double hit = Math.min(random.nextDouble(0.2, 0.9), 20.0 / width);
    double[] sizes = random.doubles(width, 0.2, 3).toArray();
    List<EventBook.Loss> losses = new ArrayList<>();
    for (int year = 0; year < years; year++) {
      int event = 0;
      for (double time = random.nextExponential(); time < rate; time += random.nextExponential()) {
        double severity = Math.exp(random.nextGaussian());
        int zone = random.nextInt(3);
        event += random.nextInt(1, 5);
        for (int line = 0; line < width; line++) {
          double share =
              severity * random.nextDouble(0.3, 1.3) * (random.nextDouble() < gains ? -1 : 1);
          String own = ZONES.get(random.nextInt(8) == 0 ? random.nextInt(3) : zone);
          if (random.nextDouble() < hit) {
            double amount = money * sizes[line] * (capped ? Math.min(share, 1) : share);
            losses.add(new EventBook.Loss(year, event, own, line, amount));
          }
        }
      }
    }
    boolean weighted = random.nextInt(4) == 0;
    double[] weights =
        random
            .doubles(years)
            .map(u -> !weighted ? 1 : u < 0.05 ? 0 : Math.exp(random.nextGaussian()))
            .toArray();
    weights[0] = 1;
    losses.add(new EventBook.Loss(0, 0, ZONES.get(0), 0, money));
    return new EventBook(width, weights, losses, random.nextInt(1, 7), List.of());
  }

  private static List<Line> lines(EventBook book, Family family, Random random) {
    double[] means = new double[book.width()];
    double total = Arrays.stream(book.weights()).sum();
    book.losses()
        .forEach(l -> means[l.line()] += book.weights()[l.year()] * Math.abs(l.amount()) / total);
    boolean shorts = random.nextInt(4) == 0;
    // A very profitable book has a CVaR below 0, and a return above 100%.
    double richest = random.nextInt(4) == 0 ? 15 : 2;
    boolean tiny = family == Family.TINY;
    boolean signed = family.compareTo(Family.SIGNED) >= 0;
    boolean stepped = tiny || (signed && random.nextInt(3) > 0);
    boolean least = signed && random.nextBoolean();
    double step = new double[] {0.25, 0.5, 1, 0.2, 0.1, 0.05}[random.nextInt(tiny ? 4 : 6)];
    List<Line> lines = new ArrayList<>();
    for (int line = 0; line < book.width(); line++) {
      double min = shorts && random.nextBoolean() ? -0.5 : random.nextInt(25) == 0 ? 0.15 : 0;
      lines.add(
          new Line(
              "line" + line,
              min,
              1,
              means[line] * random.nextDouble(0.9, richest),
              random.nextInt(3) == 0 ? 0 : random.nextInt(110) / 100.0,
              stepped && (tiny || random.nextInt(10) > 0) ? step : 0,
              least ? 0.3 : 0));
    }
    return lines;
  }

  private static Limit limit(String name, int width, boolean onVar, Random random) {
    boolean occurrence = random.nextInt(3) > 0;
    List<String> zones = ZONES.subList(random.nextInt(2), 2);
    boolean all = random.nextInt(4) > 0;
    return new Limit(
        name,
        onVar
            ? 1 - random.nextInt(1, 5) / 100.0
            : new double[] {0.5, 0.8, 0.9, 0.95, 0.99}[random.nextInt(5)],
        NONE,
        IntStream.range(0, width)
            .filter(line -> all || line == 0 || random.nextBoolean())
            .boxed()
            .toList(),
        !occurrence && random.nextInt(3) == 0,
        null,
        occurrence ? LossBasis.OCCURRENCE : LossBasis.AGGREGATE,
        onVar ? RiskMeasure.VAR : RiskMeasure.CVAR,
        random.nextBoolean() ? new EventCondition(Map.of("zone", zones)) : null);
  }

  private static List<Constraint> constraints(double[] usual, Family family, Random random) {
    List<Constraint> constraints = new ArrayList<>();
    if (random.nextInt(3) == 0) {
      double volume = Arrays.stream(usual).sum() * random.nextDouble(0.3, 1);
      List<Double> ones = Arrays.stream(usual).mapToObj(each -> 1.0).toList();
      constraints.add(new Constraint("volume", ones, volume, volume + random.nextDouble(0, 0.4)));
    }
    if (family.compareTo(Family.SIGNED) >= 0 && random.nextBoolean()) {
      List<Double> some =
          Arrays.stream(usual).mapToObj(each -> random.nextInt(5) == 0 ? 0.0 : 1.0).toList();
      constraints.add(
          new Constraint("panel", some, -NONE, random.nextInt(1, usual.length / 2 + 2), true));
    }
    return constraints;
  }

  private static Turnover turnover(double[] usual, Family family, Random random) {
    boolean counted = family.compareTo(Family.SIGNED) >= 0 && random.nextInt(3) == 0;
    return new Turnover(
        random.nextInt(5) == 0 ? usual.length * random.nextDouble(0.1, 0.5) : NONE,
        0,
        counted ? random.nextInt(usual.length / 3, usual.length + 1) : NONE);
  }

  private static ResolvedProblem withObjective(
      ResolvedProblem problem, EventBook book, double[] usual, Random random) {
    double result = Math.abs(book.expectedResult(problem, usual));
    double capital = Math.abs(book.tail(problem, problem.limits().get(0), usual)[1]);
    List<CapitalCost> tiers =
        List.of(new CapitalCost(capital > 0 ? result / capital : 0, capital / 2, 1));
    Objective objective =
        switch (random.nextInt(8)) {
          case 0, 1 ->
              new Objective(new MinCvar(), 0, result * random.nextDouble(0.3, 1), List.of());
          case 2 -> new Objective(new MaxResult(), 0, -NONE, tiers);
          case 3 -> new Objective(new MaxRorac(), 0, result / 3, List.of());
          default -> Objective.MAX_RESULT;
        };
    Turnover given = problem.turnover();
    double cost = random.nextInt(5) == 0 ? 0.3 * result / usual.length : 0;
    return new ResolvedProblem(
        problem.values(),
        problem.lines(),
        true,
        problem.limits(),
        problem.constraints(),
        new Turnover(given.max(), cost, given.maxChanges()),
        objective,
        problem.solver());
  }
}
