package io.tailbound.solver;

/**
 * The exact tail of one mix's loss, before any mean is taken off.
 *
 * @param unitLosses for each of the tail's lines, its mean loss per unit of exposure over the tail,
 *     with scenarios tied at the VaR treated alike
 * @param tiedScenarios how many scenarios have a loss equal to the VaR
 * @param tiedShare their weight over the tail's
 */
public record ExactTail(
    double valueAtRisk, double cvar, double[] unitLosses, double tiedScenarios, double tiedShare) {}
