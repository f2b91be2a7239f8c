/**
 * The proximal method of multipliers (Rockafellar, 1976) on a small convex program, with semismooth
 * Newton steps for its inner problems (Li, Sun and Toh, 2018). It knows nothing of insurance, and
 * proves nothing: its multipliers are checked elsewhere. Variables and values should be of order 1.
 * Start with {@link io.tailbound.ascent.Ascent}.
 */
@NullMarked
package io.tailbound.ascent;

import org.jspecify.annotations.NullMarked;
