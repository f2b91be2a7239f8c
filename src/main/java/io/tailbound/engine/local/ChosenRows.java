package io.tailbound.engine.local;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.RowCopier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sends rows that are read one by one, as those that {@code scenarios.where} chooses are. */
final class ChosenRows extends RowCopier<List<@Nullable Object>> {

  private final int capacity;
  private final List<List<@Nullable Object>> waiting = new ArrayList<>();
  private @Nullable BadCell fault;

  ChosenRows(BatchSink sink) {
    super(sink);
    capacity = sink.batch().capacity();
  }

  /**
   * Returns whether more rows are wanted.
   *
   * @param reader passes its rows to a taker, and returns whether the taker took them all
   */
  boolean send(Predicate<Predicate<List<@Nullable Object>>> reader) throws BadCell {
    boolean more =
        reader.test(row -> waiting.add(row) && (waiting.size() < capacity || sendWaiting()))
            && sendWaiting();
    if (fault != null) {
      throw fault;
    }
    return more;
  }

  private boolean sendWaiting() {
    try {
      return copy(waiting.iterator());
    } catch (BadCell cell) {
      fault = cell;
      return false;
    } finally {
      waiting.clear();
    }
  }

  @Override
  protected boolean isNull(List<@Nullable Object> row, int field) {
    return row.get(field) == null;
  }

  @Override
  protected double number(List<@Nullable Object> row, int field) {
    return row.get(field) instanceof Double number ? number : Double.NaN;
  }

  @Override
  protected long period(List<@Nullable Object> row, int field) {
    return (long) number(row, field);
  }

  @Override
  protected double[] numbers(List<@Nullable Object> row, int field) {
    throw new NeedsSpark("the lines are an array");
  }

  @Override
  protected byte[] bytes(List<@Nullable Object> row, int field) {
    throw new NeedsSpark("the events are bytes");
  }
}
