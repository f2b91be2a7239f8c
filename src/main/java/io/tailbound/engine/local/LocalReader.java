package io.tailbound.engine.local;

import io.tailbound.engine.BlockSource;
import io.tailbound.input.Names;
import io.tailbound.layout.EventColumns;
import io.tailbound.layout.LongRows;
import io.tailbound.layout.OasisRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.TableReader;
import io.tailbound.layout.WideSchema;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.ReadLog;
import io.tailbound.storage.Storage;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An open table on this machine. A format gives its rows, and this does the rest. */
abstract class LocalReader implements TableReader {
  /**
   * A long table may take this many times the allowance while it is added up, since the solver has
   * not yet begun. Its sums, which stay, take less than half of that.
   */
  private static final int ROOM_FOR_SUMS = 4;

  final HeapAllowance heap;
  private final LocalEngine engine;
  private final ReadLog log = new ReadLog();

  LocalReader(LocalEngine engine, HeapAllowance heap) {
    this.engine = engine;
    this.heap = heap;
  }

  /**
   * Passes the rows in order until the taker returns false. A key is a String, Long, Float or
   * Double, a number is a Double, and an empty cell is null.
   */
  abstract void readRows(Projection projection, Predicate<List<@Nullable Object>> taker);

  /** The runner for a table whose rows are its scenarios. */
  abstract Runner readWide(Projection projection, WideSchema schema);

  /** The least heap that the table's sums may need, as far as the size of its files shows. */
  long leastBytesOfSums() {
    return 0;
  }

  /** The heap for a layout that adds up rows. It gives up before a long read that cannot fit. */
  final HeapAllowance roomForSums() {
    HeapAllowance room = heap.times(ROOM_FOR_SUMS);
    room.requireRoomFor(leastBytesOfSums());
    return room;
  }

  /** All the rows, as runs that threads can read side by side. */
  final List<BlockSource> blocks(Projection projection) {
    return readBlocks(supported(projection));
  }

  List<BlockSource> readBlocks(Projection projection) {
    return List.of(new BoxedBlocks(this, projection));
  }

  /** Makes one pass over all the rows, for a layout that adds them up in the heap. */
  final void forEachRow(Projection projection, Consumer<List<@Nullable Object>> taker) {
    readRows(
        supported(projection),
        row -> {
          taker.accept(row);
          return true;
        });
  }

  @Override
  public final List<List<@Nullable Object>> firstRows(Projection projection, int most) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    readRows(supported(projection), row -> rows.add(row) && rows.size() < most);
    return rows;
  }

  @Override
  public final List<String> distinct(RawColumn column, @Nullable String filter, int most) {
    log.countScan();
    Set<String> cells = new LinkedHashSet<>();
    readRows(
        supported(new Projection(List.of(column), List.of(), List.of(), filter)),
        row -> {
          cells.add(Objects.toString(row.get(0), ""));
          return cells.size() < most;
        });
    return List.copyOf(cells);
  }

  @Override
  public final Runner wide(Projection projection, WideSchema schema) {
    return readWide(supported(projection), schema);
  }

  /** Only Parquet can hold the sparse form. */
  @Override
  public Runner sparse(Projection projection, WideSchema schema) {
    throw new NeedsSpark("the lines are arrays");
  }

  @Override
  public LongRows longRows(LongRows.Columns columns, @Nullable String filter) {
    return new LocalLongRows(this, columns, filter);
  }

  @Override
  public OasisRows oasisRows(Projection projection, @Nullable EventColumns events) {
    return new LocalOasisRows(this, projection, events);
  }

  @Override
  public TableReader openSideTable(ScenarioSource file) {
    return engine.openFile(file);
  }

  @Override
  public ReadLog log() {
    return log;
  }

  @Override
  public Storage files() {
    return engine.files();
  }

  /** No source stays open, and copies in the heap are left to the garbage collector. */
  @Override
  public void close() {}

  /** The filter is judged here and not on opening, since prepare may have applied it already. */
  private static Projection supported(Projection projection) {
    if (projection.filter() != null) {
      throw new NeedsSpark("scenarios.filter is Spark SQL");
    }
    for (RawColumn column : projection.columns()) {
      if (column.kind() == RawColumn.Kind.PARTITION) {
        throw new NeedsSpark("column " + Names.quote(column.name()) + " is a partition column");
      }
    }
    return projection;
  }
}
