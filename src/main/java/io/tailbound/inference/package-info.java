/**
 * What the answer on this table says about the model that the table was drawn from: standard
 * errors, the optimism of a fitted mix, and warnings where the theory behind them does not hold.
 */
@NullMarked
package io.tailbound.inference;

import org.jspecify.annotations.NullMarked;
