package io.tailbound.engine;

import org.jspecify.annotations.Nullable;

/**
 * Scenarios as compressed sparse rows. Scenario s has the cells from starts[s] up to ends[s]. Their
 * lines ascend, and none is 0.
 *
 * @param events the same scenarios event by event, if those are kept
 * @param overflowed whether some cell is not finite
 */
public record SparseRows(
    int[] starts,
    int[] ends,
    int[] lines,
    double[] values,
    @Nullable BandedEvents events,
    boolean overflowed) {
  public int scenarios() {
    return ends.length;
  }

  public long cells() {
    long cells = 0;
    for (int scenario = 0; scenario < ends.length; scenario++) {
      cells += ends[scenario] - starts[scenario];
    }
    return cells;
  }

  /** Every event was finite, but their sum may have overflowed. */
  public void requireFinite(int from, int to) throws BadCell {
    for (int scenario = from; overflowed && scenario < to; scenario++) {
      requireFinite(lines, values, starts[scenario], ends[scenario]);
      if (events != null) {
        events.requireFinite(scenario);
      }
    }
  }

  static void requireFinite(int[] lines, double[] values, int from, int to) throws BadCell {
    for (int cell = from; cell < to; cell++) {
      if (!Double.isFinite(values[cell])) {
        throw new BadCell(lines[cell], String.valueOf(values[cell]), BadCell.UNKNOWN_ROW);
      }
    }
  }
}
