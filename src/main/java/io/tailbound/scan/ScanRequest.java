package io.tailbound.scan;

import java.io.Serializable;
import java.util.List;

/**
 * What one client asks of a scan. Several requests share each scan.
 *
 * @param earlier the anchors before this one, latest first, which split tied scenarios
 * @param budget how many rows to keep for each tail
 */
public record ScanRequest(Anchor anchor, List<Anchor> earlier, int budget) implements Serializable {
  /** Each earlier anchor can double the number of cells of tied scenarios. */
  public static final int MAX_EARLIER = 10;
}
