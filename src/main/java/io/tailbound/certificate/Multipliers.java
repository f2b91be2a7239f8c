package io.tailbound.certificate;

/**
 * The dual variables that the solver offers as proof.
 *
 * @param values for each criterion, the rise in the objective per unit of its figure
 * @param duals for each criterion, those that define its figure's minorant, such as a CVaR's tail
 *     weights; ignored where the value is 0
 * @param capitalPrice for a return on capital, the price at which the capital was charged; else 0
 */
public record Multipliers(double[] values, double[][] duals, double capitalPrice) {}
