package io.tailbound.spark.layout;

import io.tailbound.spark.WideTable;

/**
 * A wide table, and how it came about.
 *
 * @param layout wide, long or ord
 * @param alwaysLosses whether the source holds losses, whatever the problem file says
 */
public record Shaped(WideTable table, String layout, boolean alwaysLosses) {}
