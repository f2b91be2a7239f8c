/**
 * Answers a problem as a user asks it: solve, evaluate, the frontier, and the diagnosis of a
 * conflict. It poses canonical problems to the solver, and turns the answers into results.
 */
@NullMarked
package io.tailbound.analysis;

import org.jspecify.annotations.NullMarked;
