/**
 * The loop of scans. Each scan gives a local model of the table. The ascent solves the problem on
 * that model, and the certificate judges the mix and multipliers that it finds. Start with {@link
 * io.tailbound.solver.Solver}, then {@link io.tailbound.solver.Search}.
 */
@NullMarked
package io.tailbound.solver;

import org.jspecify.annotations.NullMarked;
