package io.tailbound.scan;

/**
 * What a scan learnt about a utility's loss, as weighted sums over the scenarios.
 *
 * @param loss at the anchor; infinite if some scenario is ruinous
 * @param steepness minus the loss's slope, at the anchor
 * @param intercept with the slopes, the sum of the scenarios' tangents, which lies below the loss
 *     of every mix. Each is taken at the scenario's result, or at the floor if that is higher
 * @param curved the scenarios that add most curvature, and a sample of the others
 */
public record UtilitySums(
    double loss, double steepness, double intercept, double[] slopes, Sample curved) {}
