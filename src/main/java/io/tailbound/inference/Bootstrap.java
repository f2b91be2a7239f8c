package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.problem.Utility;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.ExactEvaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Efron's (1983) bootstrap estimate of the optimism. The table stands for the model and a resample
 * for the table: the mix is fitted to the resample, and its figures there are compared with its
 * figures on the table.
 *
 * <p>A resample doubles the weight of about half of the scenarios and drops the others, which
 * varies each weight as much as drawing with replacement does. It needs only the overview.
 */
public final class Bootstrap {
  /** Resamples are solved side by side in batches, so the cores do not affect the estimate. */
  private static final int BATCH = 4;

  private final ExactEvaluation evaluation;
  private final CanonicalProblem problem;
  private final Sample rows;
  private final double weight;
  private final int criteria;
  private final int[] onVar;
  private final Losses fitted;
  private final double[] fittedOnTable;

  /** Fits the mix again. */
  public interface Refit {
    /** There is a weight for each row of the overview. Returns null if it found no mix. */
    double @Nullable [] solve(double[] weights);
  }

  /** One mix's result in each row, and its loss under each limit. */
  private record Losses(double[] results, double[][] byTail) {}

  /** Of the VaRs, only those of these limits are estimated. */
  Bootstrap(ExactEvaluation evaluation, int[] onVar) {
    this.onVar = onVar;
    this.evaluation = evaluation;
    problem = evaluation.problem();
    rows = evaluation.model().overview();
    weight = Kernels.sum(rows.importanceWeights(), rows.size());
    criteria = problem.criteria().size();
    fitted = losses(evaluation.exposures());
    fittedOnTable = new double[2 * criteria];
    add(fitted, rows.importanceWeights(), 1, fittedOnTable);
  }

  /**
   * Resamples until the estimate is precise enough, or so many have been tried.
   *
   * @param multipliers weigh the figures' optimism into one sum, by which the precision is judged
   * @param precision the standard error of that sum which is enough
   * @return null if most resamples gave no mix, or one gave a mix that the table would ruin
   */
  @Nullable Optimism run(
      Refit refit, long seed, int least, int most, double[] multipliers, double precision) {
    List<double[]> found = new ArrayList<>();
    ToDoubleFunction<double[]> sum = each -> Kernels.dot(each, multipliers);
    int tried = 0;
    while (tried < most && (tried < least || !(error(found, sum) <= precision))) {
      IntStream.range(tried, tried + BATCH)
          .parallel()
          .mapToObj(number -> resample(refit, Kernels.hash(seed, number + 1.0)))
          .toList()
          .forEach(each -> each.ifPresent(found::add));
      tried += BATCH;
    }
    if (2 * found.size() <= tried) {
      return null;
    }
    double[] means = new double[2 * criteria];
    double[] errors = new double[means.length];
    found.forEach(each -> Kernels.addScaled(1.0 / found.size(), each, means, means.length));
    Arrays.setAll(errors, position -> error(found, each -> each[position]));
    return Arrays.stream(means).allMatch(Double::isFinite)
        ? new Optimism(means, errors, true)
        : null;
  }

  private static double error(List<double[]> found, ToDoubleFunction<double[]> figure) {
    double[] values = found.stream().mapToDouble(figure).toArray();
    double mean = Arrays.stream(values).average().orElse(0);
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return values.length < 2
        ? Double.NaN
        : Math.sqrt(squares / values.length / (values.length - 1));
  }

  /**
   * One resample's estimate of the values of {@link Optimism}. The original mix's difference
   * between table and resample is taken off. That has a mean of about 0, and carries most of the
   * noise.
   */
  private Optional<double[]> resample(Refit refit, long seed) {
    double[] weights = weights(new SplittableRandom(seed));
    double[] mix = Arrays.stream(weights).allMatch(Double::isFinite) ? refit.solve(weights) : null;
    if (mix == null) {
      return Optional.empty();
    }
    Losses refitted = losses(mix);
    double[] sums = new double[2 * criteria];
    add(refitted, rows.importanceWeights(), 1, sums);
    add(refitted, weights, -1, sums);
    Kernels.addScaled(-1, fittedOnTable, sums, sums.length);
    add(fitted, weights, 1, sums);
    addValuesAtRisk(refitted, weights, sums);
    return Optional.of(sums);
  }

  /** A row that stands for k scenarios varies as their sum does: by the root of k times one's. */
  private double[] weights(SplittableRandom random) {
    double[] weights = rows.importanceWeights().clone();
    for (int row = 0; row < weights.length; row++) {
      double change = Math.min(1, Math.sqrt(rows.weights()[row] / weights[row]));
      weights[row] *= random.nextBoolean() ? 1 + change : 1 - change;
    }
    Kernels.scores(weights, 0, weight / Kernels.sum(weights, weights.length));
    return weights;
  }

  private Losses losses(double[] mix) {
    double[] results = rows.results(mix);
    double[][] byTail = new double[problem.tails().size()][];
    for (int tail = 0; tail < byTail.length; tail++) {
      TailSpec spec = problem.tails().get(tail);
      if (spec.usesEvents() || spec.lines().length < mix.length) {
        byTail[tail] = rows.losses(spec, mix);
      } else {
        byTail[tail] = Arrays.stream(results).map(result -> -result).toArray();
      }
    }
    return new Losses(results, byTail);
  }

  /** Adds a mix's figures under these weights, with a sign. */
  private void add(Losses mix, double[] weights, double sign, double[] sums) {
    sums[problem.expectedResult()] += sign * Kernels.dot(mix.results, weights) / weight;
    for (int c : problem.positionsOf(MeanUtilityLoss.class).toArray()) {
      Utility utility = evaluation.utility();
      double[] losses =
          Arrays.stream(mix.results)
              .map(result -> result > problem.utility().ruin() ? utility.loss(result) : Double.NaN)
              .toArray();
      sums[c] += sign * Kernels.dot(losses, weights) / weight;
    }
    for (int tail = 0; tail < mix.byTail.length; tail++) {
      TailSpec spec = problem.tails().get(tail);
      if (!spec.isWorstCase()) {
        double[] losses = mix.byTail[tail];
        double tailWeight = (1 - spec.alpha()) * weight;
        double threshold = Quickselect.withWeightAbove(losses, weights, tailWeight);
        double excess = 0;
        for (int row = 0; row < losses.length; row++) {
          excess += losses[row] > threshold ? weights[row] * (losses[row] - threshold) : 0;
        }
        double mean = spec.aboveMean() ? Kernels.dot(losses, weights) / weight : 0;
        sums[tail] += sign * (threshold + excess / tailWeight - mean);
      }
    }
  }

  /**
   * A VaR is no mean over the scenarios, so it is cross-validated: taken on the half that the
   * resample left out. Twice the scenarios have about half the optimism. The original mix's
   * difference between the halves is taken off as before, but away from its VaR, where the search
   * has piled up scenarios.
   */
  private void addValuesAtRisk(Losses refitted, double[] weights, double[] sums) {
    double[] others = new double[weights.length];
    Arrays.setAll(others, row -> Math.max(0, 2 * rows.importanceWeights()[row] - weights[row]));
    for (int tail : onVar) {
      double share = 1 - problem.tails().get(tail).alpha();
      double own = rise(refitted, tail, share, weights, others);
      double control =
          rise(fitted, tail, share / 2, weights, others)
              + rise(fitted, tail, Math.min(1, 2 * share), weights, others);
      sums[Optimism.valueAtRisk(tail, criteria)] = (own - control / 2) / 2;
    }
  }

  /** The rise, from some weights to others, in the loss that is exceeded with this probability. */
  private double rise(Losses mix, int tail, double share, double[] from, double[] to) {
    return quantile(mix.byTail[tail], tail, share, to)
        - quantile(mix.byTail[tail], tail, share, from);
  }

  private double quantile(double[] losses, int tail, double share, double[] weights) {
    double mean = problem.tails().get(tail).aboveMean() ? Kernels.dot(losses, weights) / weight : 0;
    return Quickselect.withWeightAbove(losses, weights, share * weight * (1 + 1e-10)) - mean;
  }
}
