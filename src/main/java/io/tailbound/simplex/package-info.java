/**
 * A dense dual simplex for linear programs with few rows, which are solved again and again after
 * small changes. It knows nothing of insurance. Start with {@link
 * io.tailbound.simplex.DualSimplex}.
 */
@NullMarked
package io.tailbound.simplex;

import org.jspecify.annotations.NullMarked;
