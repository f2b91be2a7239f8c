package io.tailbound.problem;

/** U(y) = W ((1 + y/W)^(1-a) - 1) / (1 - a), or W log(1 + y/W) at a = 1, for a and W above 0. */
public record PowerUtility(double riskAversion, double wealth) implements Utility {
  public PowerUtility {
    Check.positive("risk aversion", riskAversion);
    Check.positive("wealth", wealth);
  }

  @Override
  public double loss(double result) {
    double growth = Math.log1p(result / wealth);
    double power = 1 - riskAversion;
    return -wealth * (power == 0 ? growth : Math.expm1(power * growth) / power);
  }

  @Override
  public double slope(double result) {
    double ratio = (wealth + result) / wealth;
    return riskAversion == 1 ? -1 / ratio : -Math.pow(ratio, -riskAversion);
  }

  @Override
  public double curvature(double result) {
    return -riskAversion * slope(result) / (wealth + result);
  }

  @Override
  public double ruin() {
    return -wealth;
  }
}
