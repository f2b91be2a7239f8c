/**
 * What is answered: figures, allocations, standard errors, warnings, the diagnosis of a problem
 * with no optimum, and the frontier. {@link io.tailbound.result.Analysis} is the way in.
 */
@NullMarked
package io.tailbound.result;

import org.jspecify.annotations.NullMarked;
