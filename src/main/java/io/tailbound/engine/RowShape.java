package io.tailbound.engine;

import io.tailbound.layout.WideSchema;
import io.tailbound.table.DenseBatch;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where a wide table's rows hold their lines, weight, period and events. Events are null unless
 * they are read.
 */
public record RowShape(
    Kind kind, int lines, boolean weighted, boolean hasPeriods, @Nullable EventBytes events)
    implements Serializable {
  /** Up to so many lines, a dense batch is as fast however few of its cells are filled. */
  private static final int FEW_LINES = 16;

  /** From this share of filled cells on, a dense batch is the faster. */
  private static final double WELL_FILLED = 0.25;

  public enum Kind {
    /** A field for each line. */
    COLUMNS,
    /** One array of all the lines. */
    ARRAY,
    /** An array of line numbers and one of their values. Other lines are 0. */
    SPARSE,
    /** The same two arrays, in a table with so few lines or zeros that its batches are dense. */
    FILLED
  }

  /** The shape of a table that is held as its cells, of which so many are not 0. */
  public static RowShape ofCells(WideSchema schema, long cells, long scenarios) {
    int lines = schema.lines().size();
    boolean dense = lines <= FEW_LINES || cells > WELL_FILLED * scenarios * lines;
    // Only a sparse batch carries events.
    return of(dense && schema.events() == null ? Kind.FILLED : Kind.SPARSE, schema);
  }

  /** The shape of a table that was stored in the sparse form, so is taken to have many zeros. */
  public static RowShape ofCells(WideSchema schema) {
    return ofCells(schema, 0, 1);
  }

  public static RowShape of(Kind kind, WideSchema schema) {
    return new RowShape(
        kind,
        schema.lines().size(),
        schema.weighted(),
        schema.hasPeriods(),
        schema.events() == null ? null : EventBytes.of(schema.events()));
  }

  /** Whether a row holds only the cells that are not 0. */
  public boolean hasCells() {
    return kind == Kind.SPARSE || kind == Kind.FILLED;
  }

  public int weightField() {
    return switch (kind) {
      case COLUMNS -> lines;
      case ARRAY -> 1;
      case SPARSE, FILLED -> 2;
    };
  }

  public int periodField() {
    return weightField() + (weighted ? 1 : 0);
  }

  public int eventsField() {
    return periodField() + (hasPeriods ? 1 : 0);
  }

  public DenseBatch newBatch() {
    return new DenseBatch(lines, weighted, hasPeriods);
  }
}
