package io.tailbound.problem;

/** U(y) = (1 - exp(-a y)) / a, for a risk aversion a above 0. */
public record ExponentialUtility(double riskAversion) implements Utility {
  public ExponentialUtility {
    Check.positive("risk aversion", riskAversion);
  }

  @Override
  public double loss(double result) {
    return Math.expm1(-riskAversion * result) / riskAversion;
  }

  @Override
  public double slope(double result) {
    return -Math.exp(-riskAversion * result);
  }

  @Override
  public double curvature(double result) {
    return riskAversion * Math.exp(-riskAversion * result);
  }
}
