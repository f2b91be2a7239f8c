/**
 * Draws scenarios from a model.
 *
 * <p>A {@link io.tailbound.simulation.Model} is one law per line and a copula. For each scenario,
 * the copula draws one standard normal <em>score</em> z per line. The line's loss is then the
 * quantile of its law at Phi(z). Scores are passed instead of the usual uniforms because a
 * probability near 1 has few digits left for the far tail, which is what a CVaR measures.
 */
@NullMarked
package io.tailbound.simulation;

import org.jspecify.annotations.NullMarked;
