/**
 * Scenarios drawn from a model, and studies that repeat draw-and-solve to show how the sample
 * optimum converges.
 *
 * <p>A {@link io.tailbound.simulation.Model} is one law per line and a copula. The copula gives
 * each line a standard normal score, and the law turns the score into a loss.
 */
@NullMarked
package io.tailbound.simulation;

import org.jspecify.annotations.NullMarked;
