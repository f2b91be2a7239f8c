package io.tailbound.simulation;

import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Lines whose results are jointly normal, so that the CVaR of a mix x has a closed form: -mean'x +
 * T_Z sqrt(x' covariance x), where T_Z is the CVaR of a standard normal loss.
 *
 * @param mean each line's expected result, with its premium
 */
public record GaussianBook(RealVector mean, RealMatrix covariance) {
  /** Whether every law is normal, and the copula independent or Gaussian. */
  public static boolean fits(Model model) {
    return model.laws().stream().allMatch(line -> line.law() instanceof Law.Normal)
        && (model.copula() instanceof Copula.Independent
            || model.copula() instanceof Copula.Gaussian);
  }

  /** The book of a model that {@link #fits}, with the premiums of the problem. */
  public static GaussianBook of(Model model, ResolvedProblem problem) {
    List<ModelLine> lines = model.laws();
    double[] mean = new double[lines.size()];
    double[][] covariance = new double[lines.size()][lines.size()];
    for (int i = 0; i < mean.length; i++) {
      mean[i] = lines.get(i).expectedResult() + problem.lines().get(i).premium();
      for (int j = 0; j <= i; j++) {
        double correlation =
            model.copula() instanceof Copula.Gaussian copula
                ? copula.correlation().between(i, j)
                : i == j ? 1 : 0;
        covariance[i][j] = correlation * lines.get(i).law().sd() * lines.get(j).law().sd();
        covariance[j][i] = covariance[i][j];
      }
    }
    return new GaussianBook(
        MatrixUtils.createRealVector(mean), MatrixUtils.createRealMatrix(covariance));
  }

  public double sd(RealVector exposures) {
    return Math.sqrt(exposures.dotProduct(covariance.operate(exposures)));
  }

  public double cvar(Limit limit, RealVector exposures) {
    RealVector covered = exposures.mapMultiply(0);
    limit.lines().forEach(line -> covered.setEntry(line, exposures.getEntry(line)));
    double meanLoss = limit.aboveMean() ? 0 : -mean.dotProduct(covered);
    return meanLoss + Scores.tailMean(limit.alpha()) * sd(covered);
  }
}
