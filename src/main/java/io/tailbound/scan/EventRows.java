package io.tailbound.scan;

import io.tailbound.table.Batch;
import io.tailbound.table.Events;
import io.tailbound.table.SparseBatch;
import java.util.Arrays;
import java.util.Objects;

/**
 * A batch as a limit on events sees it at one anchor. Each scenario's row is its largest event, or
 * on the aggregate basis the sum of those that count. Its other events are that row's rivals.
 */
final class EventRows {
  private final EventFilter filter;
  private final double[] exposures;
  private final double[] scales;
  private final Events events = new Events();
  private final SparseBatch rows;
  private final int[] largest;
  private final double[] results;

  /** The exposures and the reference are those of all lines. */
  EventRows(TailSpec spec, double[] exposures, ColumnStatistics reference, Batch like) {
    this.exposures = exposures;
    filter = new EventFilter(spec, exposures.length);
    scales = new double[exposures.length];
    Arrays.setAll(scales, line -> 1 / reference.spread(line));
    rows = new SparseBatch(exposures.length, like.weights() != null, false, events);
    largest = new int[rows.capacity()];
    results = new double[rows.capacity()];
  }

  void read(Batch batch) {
    Events all = Objects.requireNonNull(((SparseBatch) batch).events());
    rows.clear();
    for (int row = 0; row < batch.size(); row++) {
      filter.copy(all, row, events);
      int part = EventFilter.largest(events, row, exposures);
      largest[row] = part;
      results[row] = part < 0 ? 0 : events.combine(part, exposures);
      if (part >= 0) {
        rows.addCells(
            events.lines(), events.values(), events.firstCell(part), events.firstCell(part + 1));
      }
      rows.endRow();
    }
    if (batch.weights() != null) {
      System.arraycopy(batch.weights(), 0, rows.weights(), 0, batch.size());
    }
  }

  SparseBatch rows() {
    return rows;
  }

  /** Each row's result at the anchor. */
  double[] results() {
    return results;
  }

  int eventCount(int row) {
    return events.firstPart(row + 1) - events.firstPart(row);
  }

  /** Whether a rival loses as much as the row, to within a tie. */
  boolean hasTiedRival(int row, double tie) {
    for (int part = events.firstPart(row); part < events.firstPart(row + 1); part++) {
      if (part != largest[row] && events.combine(part, exposures) - results[row] <= tie) {
        return true;
      }
    }
    return false;
  }

  /**
   * The squared distance of a scenario from its nearest kink, as {@link Coverage} measures it.
   * Below the threshold, any event may cross it. Above, the largest may cross it or be passed by a
   * rival, and the norm of the difference of two rows is at most the sum of their norms. A tied
   * rival is left out, since {@link #coverRivals} allows for it.
   */
  double distance(int row, double threshold, double tie) {
    double excess = -results[row] - threshold;
    double norm = largest[row] < 0 ? 1 : squaredNorm(largest[row]);
    double distance = excess * excess / norm;
    for (int part = events.firstPart(row); part < events.firstPart(row + 1); part++) {
      if (part != largest[row]) {
        double behind = events.combine(part, exposures) - results[row];
        if (excess < 0) {
          distance = Math.min(distance, (behind - excess) * (behind - excess) / squaredNorm(part));
        } else if (behind > tie) {
          double apart = behind / (Math.sqrt(norm) + Math.sqrt(squaredNorm(part)));
          distance = Math.min(distance, apart * apart);
        }
      }
    }
    return distance;
  }

  private double squaredNorm(int part) {
    int[] lines = events.lines();
    double[] values = events.values();
    double norm = 1;
    for (int cell = events.firstCell(part); cell < events.firstCell(part + 1); cell++) {
      double score = values[cell] * scales[lines[cell]];
      norm += score * score;
    }
    return norm;
  }

  /** Widens each line's range to cover the difference between any two events of a scenario. */
  void coverRivals(int row, double[] ranges) {
    int end = events.firstCell(events.firstPart(row + 1));
    for (int cell = events.firstCell(events.firstPart(row)); cell < end; cell++) {
      int line = events.lines()[cell];
      ranges[line] = Math.max(ranges[line], 2 * Math.abs(events.values()[cell]));
    }
  }
}
