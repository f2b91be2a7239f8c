package io.tailbound.engine.local;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.CellCopier;
import io.tailbound.engine.RowShape;
import io.tailbound.engine.local.LocalRunner.Piece;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.parquet.DoubleCursor;
import io.tailbound.parquet.LocalInput;
import io.tailbound.parquet.ReadBuffers;
import io.tailbound.parquet.RowGroupReader;
import io.tailbound.parquet.TextCursor;
import io.tailbound.parquet.TextDictionary;
import io.tailbound.parquet.VectorCursor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Row groups of a table in the sparse form. They are read in place for each scan, so the table may
 * have any size.
 *
 * @param columns the arrays of lines and of values, then any weight, any period and any events
 * @param from the first row group
 * @param to the one after the last
 */
record StoredCells(ParquetPart part, List<String> columns, int from, int to) implements Piece {
  static Runner runner(List<ParquetPart> parts, List<String> columns, WideSchema schema) {
    List<Piece> pieces = new ArrayList<>();
    for (ParquetPart part : parts) {
      int groups = part.footer().rowGroups().size();
      // The samples of a period must stay in one partition, so such a file is not cut.
      int each = schema.hasPeriods() ? groups : 1;
      for (int group = 0; group < groups; group += each) {
        pieces.add(new StoredCells(part, columns, group, group + each));
      }
    }
    if (pieces.isEmpty()) {
      pieces.add(sink -> true);
    }
    int rounds = Math.max(1, Runner.mostPartitions(schema) / Threads.COUNT);
    return new LocalRunner(
        schema, RowShape.ofCells(schema), pieces, Math.min(pieces.size(), rounds * Threads.COUNT));
  }

  @Override
  public boolean read(BatchSink sink) throws BadCell {
    CellCopier copier = new CellCopier(sink);
    ReadBuffers buffers = new ReadBuffers();
    try (LocalInput input = ParquetPart.input(part.location())) {
      for (int index = from; index < to; index++) {
        try (RowGroupReader group = RowGroupReader.open(input, part.footer(), index, buffers)) {
          if (!copy(group, sink.shape(), copier)) {
            return false;
          }
        }
      }
    } catch (BadCell cell) {
      throw cell.at(new BadCell.Place(part.location(), 0, BadCell.UNKNOWN_ROW));
    }
    return copier.flush();
  }

  private boolean copy(RowGroupReader group, RowShape shape, CellCopier copier) throws BadCell {
    VectorCursor numbers = group.vectors(part.column(columns.get(0)));
    VectorCursor values = group.vectors(part.column(columns.get(1)));
    DoubleCursor weights = shape.weighted() ? cursor(group, shape.weightField()) : null;
    DoubleCursor periods = shape.hasPeriods() ? cursor(group, shape.periodField()) : null;
    TextDictionary bytes = new TextDictionary();
    TextCursor events =
        shape.events() == null
            ? null
            : group.text(part.column(columns.get(shape.eventsField())), bytes);
    int[] lines = new int[shape.lines()];
    double[] one = new double[1];
    for (long row = 0; row < group.rows(); row++) {
      int count = numbers.next();
      if (count == VectorCursor.NULL || count > lines.length || values.next() != count) {
        throw CellCopier.malformed();
      }
      double[] stored = numbers.values();
      for (int cell = 0; cell < count; cell++) {
        lines[cell] = Double.isNaN(stored[cell]) ? -1 : (int) stored[cell];
      }
      double weight = next(weights, one, shape.lines());
      long period = (long) next(periods, one, shape.lines() + 1);
      if (events != null) {
        copier.addEvents(next(events, bytes));
      }
      if (!copier.add(lines, values.values(), count, weight, period)) {
        return false;
      }
    }
    return true;
  }

  private DoubleCursor cursor(RowGroupReader group, int field) {
    return group.doubles(part.column(columns.get(field)));
  }

  private static byte @Nullable [] next(TextCursor cursor, TextDictionary bytes) {
    int[] code = {0};
    bytes.clear();
    return cursor.read(code, 0, 1) > 0 ? null : bytes.bytes(code[0]);
  }

  /** A column's next number, or 1 if the table lacks the column. */
  private static double next(@Nullable DoubleCursor cursor, double[] one, int column)
      throws BadCell {
    if (cursor == null) {
      return 1;
    }
    if (cursor.read(one, 0, 1) > 0) {
      throw new BadCell(column, "null", BadCell.UNKNOWN_ROW);
    }
    return one[0];
  }
}
