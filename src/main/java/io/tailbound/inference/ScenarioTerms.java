package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.scan.Moments;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import io.tailbound.scan.TailSums;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.LocalModel;
import java.util.Arrays;

/**
 * For each row of the overview, the terms whose weighted means make up a mix's figures. They are
 * those of {@link Moments}, in the same positions.
 */
final class ScenarioTerms {
  private final Sample rows;
  private final double weight;
  private final double tableWeight;
  private final double effectiveScenarios;
  private final double[][] terms;
  private final double[][] losses;
  private final double[] thresholds;

  /** For each tail, a loss this close to the threshold is tied with it. */
  private final double[] ties;

  /** A threshold of NaN leaves that tail out. */
  ScenarioTerms(
      CanonicalProblem problem, LocalModel model, double[] exposures, double[] thresholds) {
    this.thresholds = thresholds;
    rows = model.overview();
    weight = Kernels.sum(rows.importanceWeights(), rows.size());
    tableWeight = model.statistics().weight();
    effectiveScenarios = model.statistics().effectiveScenarios();
    terms = new double[Moments.FIRST_TAIL + thresholds.length][];
    losses = new double[thresholds.length][];
    ties = new double[thresholds.length];
    double[] results = rows.results(exposures);
    terms[Moments.RESULT] = results;
    terms[Moments.UTILITY_LOSS] =
        Arrays.stream(results).map(model.utility().utility()::loss).toArray();
    for (int tail = 0; tail < thresholds.length; tail++) {
      TailSpec spec = problem.tails().get(tail);
      if (!Double.isNaN(thresholds[tail]) && !spec.isWorstCase()) {
        double[] own = rows.losses(spec, exposures);
        ties[tail] = TailSums.TIE * model.statistics().size(exposures, spec.lines());
        losses[tail] = own;
        terms[Moments.FIRST_TAIL + tail] = new double[own.length];
        for (int row = 0; row < own.length; row++) {
          double excess = Math.max(own[row] - thresholds[tail], 0) / (1 - spec.alpha());
          terms[Moments.FIRST_TAIL + tail][row] = spec.aboveMean() ? excess - own[row] : excess;
        }
      }
    }
  }

  static ScenarioTerms of(ExactEvaluation evaluation) {
    return of(evaluation, evaluation.model());
  }

  /** On the overview of this model, so that two mixes can be compared row by row. */
  static ScenarioTerms of(ExactEvaluation evaluation, LocalModel model) {
    double[] thresholds =
        Arrays.copyOf(evaluation.thresholds(), evaluation.problem().tails().size());
    return new ScenarioTerms(evaluation.problem(), model, evaluation.exposures(), thresholds);
  }

  Sample rows() {
    return rows;
  }

  int count() {
    return terms.length;
  }

  double[] term(int term) {
    return terms[term];
  }

  /** Before any mean is taken off. */
  double[] losses(int tail) {
    return losses[tail];
  }

  boolean isAbove(int tail, int row) {
    return losses[tail][row] - thresholds[tail] > ties[tail];
  }

  /**
   * How much of each row is in a tail. At an optimum some scenarios tie at the VaR, and rounding
   * alone puts them to one side of it. So they share evenly what the scenarios above them leave of
   * the tail.
   */
  double[] inTail(int tail, double alpha) {
    double[] loss = losses[tail];
    double tie = ties[tail];
    double left = 1 - alpha;
    double tied = 0;
    for (int row = 0; row < loss.length; row++) {
      double excess = loss[row] - thresholds[tail];
      left -= excess > tie ? share(row) : 0;
      tied += Math.abs(excess) <= tie ? share(row) : 0;
    }
    double part = tied > 0 ? Math.max(0, Math.min(1, left / tied)) : 0;
    return Arrays.stream(loss)
        .map(each -> each - thresholds[tail])
        .map(excess -> Math.abs(excess) <= tie ? part : Math.max(0, Math.signum(excess)))
        .toArray();
  }

  /** The share of the table that a row stands for. */
  double share(int row) {
    return rows.importanceWeights()[row] / weight;
  }

  /** The share of the row's own scenario. */
  double ownShare(int row) {
    return rows.weights()[row] / tableWeight;
  }

  /** The sum of the squared shares of the scenarios that a row stands for. */
  double squaredShare(int row) {
    return share(row) * ownShare(row);
  }

  /**
   * The size of an equally weighted table that would be as dense in this tail. Importance sampling
   * makes it larger than the table.
   */
  double scenariosAsDense(int tail) {
    double shares = 0;
    double squares = 0;
    // These losses are rounded differently from the VaR.
    double least = thresholds[tail] - 1e-9 * Math.abs(thresholds[tail]);
    for (int row = 0; row < rows.size(); row++) {
      if (losses[tail][row] >= least) {
        shares += share(row);
        squares += squaredShare(row);
      }
    }
    return squares > 0 ? shares / squares : effectiveScenarios;
  }

  /** The loss under a limit that this share of the table exceeds. */
  double lossExceededBy(int tail, double share) {
    return Quickselect.withWeightAbove(losses[tail], rows.importanceWeights(), share * weight);
  }

  double mean(double[] values) {
    return Kernels.dot(values, rows.importanceWeights()) / weight;
  }

  /** Each row's value less the weighted mean. */
  double[] centred(double[] values) {
    double mean = mean(values);
    double[] centred = new double[values.length];
    Arrays.setAll(centred, row -> values[row] - mean);
    return centred;
  }

  /** The variance of the weighted mean of a combination of the terms, were the rows independent. */
  double variance(double[] coefficients) {
    return varianceOfMean(combined(coefficients));
  }

  /** Each row's sum of its terms, times these coefficients. */
  double[] combined(double[] coefficients) {
    double[] combined = new double[rows.size()];
    for (int term = Moments.RESULT; term < terms.length; term++) {
      if (coefficients[term] != 0) {
        Kernels.addScaled(coefficients[term], terms[term], combined, combined.length);
      }
    }
    return combined;
  }

  double varianceOfMean(double[] values) {
    double[] centred = centred(values);
    double variance = 0;
    for (int row = 0; row < centred.length; row++) {
      variance += squaredShare(row) * centred[row] * centred[row];
    }
    return variance;
  }

  /** The skewness of the weighted mean of one term. */
  double skewness(int term) {
    double[] centred = centred(terms[term]);
    double second = 0;
    double third = 0;
    for (int row = 0; row < centred.length; row++) {
      double square = squaredShare(row) * centred[row] * centred[row];
      second += square;
      third += square * centred[row] * ownShare(row);
    }
    return second > 0 ? third / Math.pow(second, 1.5) : 0;
  }
}
