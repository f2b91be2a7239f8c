/**
 * A problem in the one form that the solver and the certificate both take: minimise a sum of
 * bounded costs of convex figures of the mix, within the bounds. Nothing here is scaled or
 * approximated. Each kind of {@link io.tailbound.canonical.Figure} is one file, which holds its
 * formulas.
 */
@NullMarked
package io.tailbound.canonical;

import org.jspecify.annotations.NullMarked;
