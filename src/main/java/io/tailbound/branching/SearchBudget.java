package io.tailbound.branching;

/**
 * What one search may use.
 *
 * @param sharers how many searches, with this one, must share the time and the scans that are left
 * @param shareOfTime of its share of the time, so that some is left for what follows it
 * @param mostWork for any one stage
 */
public record SearchBudget(int sharers, double shareOfTime, double mostWork) {}
