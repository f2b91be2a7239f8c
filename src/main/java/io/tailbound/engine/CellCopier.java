package io.tailbound.engine;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks stored scenarios that are each an array of lines and one of values, and sends them on. */
public final class CellCopier {
  private final RowShape shape;
  private final CellWriter writer;

  public CellCopier(BatchSink sink) {
    shape = sink.shape();
    writer = new CellWriter(sink);
  }

  /**
   * Adds a scenario that has the first so many cells. An empty value is NaN.
   *
   * @param weight 1 if the table has no weights
   * @return whether more scenarios are wanted
   */
  public boolean add(int[] lines, double[] values, int count, double weight, long period)
      throws BadCell {
    int last = -1;
    for (int cell = 0; cell < count; cell++) {
      if (lines[cell] <= last || lines[cell] >= shape.lines()) {
        throw malformed();
      }
      last = lines[cell];
      if (!Double.isFinite(values[cell])) {
        throw new BadCell(last, shown(values[cell]), BadCell.UNKNOWN_ROW);
      }
    }
    if (!(weight >= 0 && Double.isFinite(weight))) {
      throw new BadCell(shape.lines(), shown(weight), BadCell.UNKNOWN_ROW);
    }
    return writer.add(lines, values, 0, count, weight, period);
  }

  /** Where the shape has events, takes those of the scenario that is added next. */
  public void addEvents(byte @Nullable [] bytes) throws BadCell {
    if (bytes == null) {
      throw EventBytes.malformed();
    }
    Objects.requireNonNull(shape.events()).decode(bytes, shape.lines(), writer.events());
  }

  /** Sends the scenarios that are waiting. Returns whether more are wanted. */
  public boolean flush() {
    return writer.flush();
  }

  /** The fault of a row whose arrays are missing, differ in length, or misnumber the lines. */
  public static BadCell malformed() {
    return new BadCell(BadCell.CELLS, "", BadCell.UNKNOWN_ROW);
  }

  private static String shown(double value) {
    return Double.isNaN(value) ? "null or NaN" : String.valueOf(value);
  }
}
