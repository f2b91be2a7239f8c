package io.tailbound.engine;

import io.tailbound.table.DenseBatch;
import java.io.Serializable;

/** Where a wide table's rows hold their lines, weight and period. */
public record RowShape(Kind kind, int lines, boolean weighted, boolean hasPeriods)
    implements Serializable {
  public enum Kind {
    /** A field for each line. */
    COLUMNS,
    /** One array of all the lines. */
    ARRAY,
    /** An array of line numbers and one of their values. Other lines are 0. */
    SPARSE
  }

  public int weightField() {
    return switch (kind) {
      case COLUMNS -> lines;
      case ARRAY -> 1;
      case SPARSE -> 2;
    };
  }

  public int periodField() {
    return weightField() + (weighted ? 1 : 0);
  }

  public DenseBatch newBatch() {
    return new DenseBatch(lines, weighted, hasPeriods);
  }
}
