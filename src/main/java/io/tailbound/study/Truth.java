package io.tailbound.study;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The optimum under the population, which the replications estimate. No limit is tightened for its
 * confidence.
 *
 * @param exact false where it is estimated from one large solve, or is a table's unproven best
 * @param method how it was found, in words
 * @param rows the size of that large solve; null where there is none
 * @param stdError the standard error of the value; null without such a solve
 * @param sigma the limit of sqrt(N) times the objective's sd, by the paper's Theorem 3.18
 */
public record Truth(
    double value,
    List<Double> exposures,
    boolean exact,
    String method,
    @Nullable Long rows,
    @Nullable Double stdError,
    @Nullable Double sigma) {}
