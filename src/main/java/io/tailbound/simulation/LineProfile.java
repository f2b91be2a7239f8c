package io.tailbound.simulation;

import org.jspecify.annotations.Nullable;

/**
 * One unit of a line held alone, from the closed forms of its law: the paper's Table 1. A line of a
 * scenario table has NaN for its VaR and CVaR.
 *
 * @param law the law and its parameters, in words
 * @param sd null where the variance is infinite
 * @param alpha the level of the limit whose CVaR is the capital
 * @param valueAtRisk of the loss, which is the result with its sign turned
 */
public record LineProfile(
    String name,
    String law,
    double expectedResult,
    @Nullable Double sd,
    double alpha,
    double valueAtRisk,
    double cvar) {}
