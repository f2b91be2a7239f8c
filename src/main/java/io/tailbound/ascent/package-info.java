/**
 * The driver's dual ascent: the proximal method of multipliers, with projected Newton steps, on a
 * small convex program. It knows nothing of insurance. Variables and values should be of order 1.
 */
@NullMarked
package io.tailbound.ascent;

import org.jspecify.annotations.NullMarked;
