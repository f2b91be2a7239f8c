package io.tailbound.scan;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A scan's answer to one probe.
 *
 * @param tails by position, for those that the anchor tracks
 */
public record ScanSums(
    Anchor anchor, Map<Integer, TailSums> tails, @Nullable UtilitySums utility, Moments moments) {}
