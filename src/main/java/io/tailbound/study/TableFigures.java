package io.tailbound.study;

import static io.tailbound.study.HeldRows.MIXES_PER_PASS;

import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Utility;
import io.tailbound.problem.Values;
import io.tailbound.simulation.LineProfile;
import io.tailbound.table.Events;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Measures mixes exactly on a held table. It shares no scan with the solver, whose answers it
 * checks, and costs far less: one pass over the cells serves several mixes.
 */
final class TableFigures {
  private final ResolvedProblem problem;
  private final HeldRows held;
  private final List<Integer> allLines;
  private final double[] premiums;
  private final double totalWeight;

  /** A cell times this is a loss. */
  private final double toLoss;

  /** Each line's mean cell. */
  private final double[] means;

  TableFigures(ResolvedProblem problem, HeldRows held) {
    this.problem = problem;
    this.held = held;
    premiums = problem.lines().stream().mapToDouble(Line::premium).toArray();
    allLines = IntStream.range(0, premiums.length).boxed().toList();
    totalWeight = IntStream.range(0, held.size()).mapToDouble(held::weight).sum();
    toLoss = problem.values() == Values.LOSSES ? 1 : -1;
    means = new double[premiums.length];
    int[] starts = held.starts();
    for (int row = 0; row < held.size(); row++) {
      double share = held.weight(row) / totalWeight;
      Kernels.addSparse(share, held.lines(), held.values(), starts[row], starts[row + 1], means);
    }
  }

  /** The mean and the sd of each line's result. Its own tail would take a sort of every cell. */
  List<LineProfile> profiles() {
    double[] squares = new double[means.length];
    double[] filled = new double[means.length];
    for (int row = 0; row < held.size(); row++) {
      double share = held.weight(row) / totalWeight;
      for (int cell = held.starts()[row]; cell < held.starts()[row + 1]; cell++) {
        int line = held.lines()[cell];
        double distance = held.values()[cell] - means[line];
        squares[line] += share * distance * distance;
        filled[line] += share;
      }
    }
    List<LineProfile> profiles = new ArrayList<>();
    double alpha = problem.capitalLimit().alpha();
    for (int line = 0; line < means.length; line++) {
      double ofZeros = Math.max(0, 1 - filled[line]) * means[line] * means[line];
      double sd = Math.sqrt(squares[line] + ofZeros);
      String name = problem.lines().get(line).name();
      profiles.add(
          new LineProfile(name, "empirical", unitResult(line), sd, alpha, Double.NaN, Double.NaN));
    }
    return profiles;
  }

  private double unitResult(int line) {
    return premiums[line] - toLoss * means[line];
  }

  /** Measures at most {@link HeldRows#MIXES_PER_PASS} mixes. */
  List<TrueFigures> of(List<double[]> mixes) {
    int limits = problem.limits().size();
    double[][] valuesAtRisk = new double[mixes.size()][limits];
    double[][] cvars = new double[mixes.size()][limits];
    Losses losses = new Losses(mixes);
    for (int at = 0; at < limits; at++) {
      Limit limit = problem.limits().get(at);
      for (int mix = 0; mix < mixes.size(); mix++) {
        double[] exposures = only(limit.lines(), mixes.get(mix));
        double[] gross =
            limit.needsEvents() ? eventLosses(limit, exposures) : losses.on(limit.lines())[mix];
        double premium = limit.needsEvents() ? 0 : Kernels.dot(premiums, exposures);
        double takenOff = limit.aboveMean() ? mean(gross) : premium;
        WholeTail tail = WholeTail.of(gross, held.weights(), limit.alpha());
        valuesAtRisk[mix][at] = tail.valueAtRisk() - takenOff;
        cvars[mix][at] = tail.cvar() - takenOff;
      }
    }
    Utility utility = problem.objective().utility();
    List<TrueFigures> figures = new ArrayList<>();
    for (int mix = 0; mix < mixes.size(); mix++) {
      double[] exposures = mixes.get(mix);
      double premium = Kernels.dot(premiums, exposures);
      figures.add(
          new TrueFigures(
              problem,
              exposures,
              premium - toLoss * Kernels.dot(means, exposures),
              utility == null ? Double.NaN : meanLoss(utility, premium, losses.on(allLines)[mix]),
              valuesAtRisk[mix],
              cvars[mix]));
    }
    return figures;
  }

  private static double[] only(List<Integer> lines, double[] exposures) {
    double[] part = new double[exposures.length];
    lines.forEach(line -> part[line] = exposures[line]);
    return part;
  }

  private double mean(double[] losses) {
    return Kernels.weightedSum(losses, held.weights(), losses.length) / totalWeight;
  }

  /** NaN if some scenario that can be drawn is one of ruin. */
  private double meanLoss(Utility utility, double premium, double[] gross) {
    double sum = 0;
    for (int row = 0; row < gross.length; row++) {
      double result = premium - gross[row];
      if (held.weight(row) > 0) {
        sum += result > utility.ruin() ? held.weight(row) * utility.loss(result) : Double.NaN;
      }
    }
    return sum / totalWeight;
  }

  private double[] eventLosses(Limit limit, double[] exposures) {
    Events events = Objects.requireNonNull(held.events());
    int condition = limit.events() == null ? -1 : problem.eventConditions().indexOf(limit.events());
    boolean largest = limit.basis() == LossBasis.OCCURRENCE;
    double[] losses = new double[held.size()];
    for (int row = 0; row < losses.length; row++) {
      int end = events.firstPart(row + 1);
      double ofEvent = 0;
      for (int part = events.firstPart(row); part < end; part++) {
        if (condition < 0 || events.meets(part, condition)) {
          ofEvent += toLoss * events.combine(part, exposures);
        }
        if (part + 1 == end || !events.event(part + 1).equals(events.event(part))) {
          losses[row] = largest ? Math.max(losses[row], ofEvent) : losses[row] + ofEvent;
          ofEvent = 0;
        }
      }
    }
    return losses;
  }

  /** Some mixes' losses in each row, before premium. A pass is made only when the lines change. */
  private final class Losses {
    private final List<double[]> mixes;
    private final double[][] byMix = new double[MIXES_PER_PASS][held.size()];
    private List<Integer> covered = List.of();

    Losses(List<double[]> mixes) {
      this.mixes = mixes;
    }

    double[][] on(List<Integer> lines) {
      if (!lines.equals(covered)) {
        double[] factors = new double[means.length * MIXES_PER_PASS];
        for (int line : lines) {
          for (int mix = 0; mix < mixes.size(); mix++) {
            factors[line * MIXES_PER_PASS + mix] = toLoss * mixes.get(mix)[line];
          }
        }
        held.combine(factors, byMix);
        covered = lines;
      }
      return byMix;
    }
  }
}
