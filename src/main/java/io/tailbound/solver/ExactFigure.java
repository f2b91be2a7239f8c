package io.tailbound.solver;

/**
 * One figure of a mix on the whole table. The last three components are 0 unless it is a CVaR.
 *
 * @param gradient in the exposures. For a CVaR it is each line's Euler capital per unit, with the
 *     scenarios tied at the VaR treated alike. For a utility it is not computed, and is 0
 * @param valueAtRisk before any mean is taken off
 * @param tiedScenarios how many scenarios have a loss equal to the VaR
 * @param tiedShare their weight over the tail's
 */
public record ExactFigure(
    double value, double[] gradient, double valueAtRisk, double tiedScenarios, double tiedShare) {

  static ExactFigure of(double value, double[] gradient) {
    return new ExactFigure(value, gradient, 0, 0, 0);
  }
}
