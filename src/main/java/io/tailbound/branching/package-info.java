/**
 * The search under rules that are not convex: whole numbers and VaR limits. It solves linear
 * relaxations on a scan's local model, and has each mix checked on the whole table. Start with
 * {@link io.tailbound.branching.RuleSearch}.
 */
@NullMarked
package io.tailbound.branching;

import org.jspecify.annotations.NullMarked;
