package io.tailbound.problem;

import java.io.Serializable;

/**
 * A cap on, and a cost per unit of, the sum of |exposure - current|.
 *
 * @param max infinity for no cap
 */
public record Turnover(double max, double cost) implements Serializable {}
