/**
 * Decides what may be called optimal, infeasible or unbounded. It takes the problem as posed, a
 * scan's exact sums, and the solver's claims: a mix, multipliers or a ray. It trusts none of the
 * claims, and shares no state with the solver. docs/method.md gives the formulas and their sources.
 * Start with {@link io.tailbound.certificate.Certificate}.
 */
@NullMarked
package io.tailbound.certificate;

import org.jspecify.annotations.NullMarked;
