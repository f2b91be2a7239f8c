/**
 * What is asked. A {@link io.tailbound.problem.Problem} is a checked problem file; matched to the
 * lines of a table it becomes a {@link io.tailbound.problem.ResolvedProblem}, which the solver
 * takes. {@code Problem}, its builder, {@code Utility} and the enums belong to the public API.
 */
@NullMarked
package io.tailbound.problem;

import org.jspecify.annotations.NullMarked;
