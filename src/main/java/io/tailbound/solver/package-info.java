/**
 * The loop of scans. A {@link io.tailbound.solver.Search} turns each scan's survey into a small
 * convex program, solves it by dual ascent, and stops when a measured mix meets a proven bound.
 */
@NullMarked
package io.tailbound.solver;

import org.jspecify.annotations.NullMarked;
