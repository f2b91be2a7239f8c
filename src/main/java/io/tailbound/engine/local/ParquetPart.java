package io.tailbound.engine.local;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.ParquetBlocks;
import io.tailbound.engine.ParquetRows;
import io.tailbound.input.Credentials;
import io.tailbound.input.Names;
import io.tailbound.parquet.ColumnCursor;
import io.tailbound.parquet.DoubleCursor;
import io.tailbound.parquet.LocalInput;
import io.tailbound.parquet.LongCursor;
import io.tailbound.parquet.ParquetColumn;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.parquet.ReadBuffers;
import io.tailbound.parquet.RowGroupReader;
import io.tailbound.parquet.TextCursor;
import io.tailbound.parquet.TextDictionary;
import io.tailbound.source.PartFooter;
import io.tailbound.source.PartFooters;
import io.tailbound.storage.Storage;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One file of a local Parquet table. Threads may share it, since each read opens the file anew. */
record ParquetPart(String location, ParquetFooter footer, Map<String, ParquetColumn> columns) {
  /** How many rows are decoded at a time where each is then passed on alone. */
  private static final int ROWS_AT_A_TIME = 1024;

  /** The most distinct texts of a column that are remembered while it is read. */
  private static final int MOST_TEXTS = 1 << 17;

  /**
   * Buffers hold a page of every line, and each scan has new threads, so they are handed on. The
   * garbage collector takes them back if the solver needs the room.
   */
  private static final Queue<SoftReference<ReadBuffers>> IDLE = new ConcurrentLinkedQueue<>();

  /** Decodes the next rows of a column into objects, with null for an empty cell. */
  private interface CellReader {
    @Nullable Object[] read(int rows);
  }

  static ParquetPart open(String location) {
    try (LocalInput input = input(location)) {
      ParquetFooter footer = ParquetFooter.read(input);
      Map<String, ParquetColumn> columns = new HashMap<>();
      footer.columns().forEach(column -> columns.put(column.name(), column));
      return new ParquetPart(location, footer, columns);
    }
  }

  static NeedsSpark needsSpark(ParquetColumn column) {
    return new NeedsSpark(
        "column %s holds %s".formatted(Names.quote(column.name()), column.type()));
  }

  /** What the checks of a table's parts need to know of this one. */
  PartFooter summary() {
    Map<String, String> types = new LinkedHashMap<>();
    footer
        .columns()
        .forEach(c -> types.merge(c.name(), c.type(), (one, next) -> one + ", " + next));
    return new PartFooter(
        location, types, PartFooters.pandasIndex(footer.metadata().get("pandas")));
  }

  /**
   * Sends some rows of these columns: the lines, any weight and any period. See {@link
   * LocalRunner.Piece}.
   */
  boolean send(List<String> numbers, long from, long to, BatchSink sink) throws BadCell {
    try (LocalInput input = input(location)) {
      List<ParquetColumn> chosen = numbers.stream().map(this::column).toList();
      SoftReference<ReadBuffers> idle = IDLE.poll();
      ReadBuffers buffers =
          Objects.requireNonNullElseGet(idle == null ? null : idle.get(), ReadBuffers::new);
      boolean more = new ParquetRows(input, footer, chosen).send(from, to, buffers, sink);
      IDLE.add(new SoftReference<>(buffers));
      return more;
    } catch (BadCell cell) {
      throw cell.at(new BadCell.Place(location, 0, cell.place().row()));
    }
  }

  void requireUnchanged() {
    try (LocalInput input = input(location)) {
      footer.requireDescribes(input);
    }
  }

  /** See {@link LocalReader#readRows}. Returns whether more rows are wanted. */
  boolean readRows(
      List<String> keys, List<String> numbers, Predicate<List<@Nullable Object>> taker) {
    ReadBuffers buffers = new ReadBuffers();
    try (LocalInput input = input(location)) {
      for (int index = 0; index < footer.rowGroups().size(); index++) {
        try (RowGroupReader group = RowGroupReader.open(input, footer, index, buffers)) {
          List<CellReader> readers = new ArrayList<>();
          keys.forEach(name -> readers.add(keyReader(group, column(name))));
          numbers.forEach(name -> readers.add(numberReader(group.doubles(column(name)), false)));
          if (!pass(readers, group.rows(), taker)) {
            return false;
          }
        }
      }
      return true;
    }
  }

  private static boolean pass(
      List<CellReader> readers, long count, Predicate<List<@Nullable Object>> taker) {
    for (long left = count; left > 0; left -= ROWS_AT_A_TIME) {
      Threads.stopIfInterrupted();
      int rows = (int) Math.min(left, ROWS_AT_A_TIME);
      List<@Nullable Object[]> cells = readers.stream().map(reader -> reader.read(rows)).toList();
      for (int row = 0; row < rows; row++) {
        List<@Nullable Object> next = new ArrayList<>(cells.size());
        for (@Nullable Object[] column : cells) {
          next.add(column[row]);
        }
        if (!taker.test(next)) {
          return false;
        }
      }
    }
    return true;
  }

  private static CellReader keyReader(RowGroupReader group, ParquetColumn column) {
    if (!ParquetBlocks.readsAsKey(column)) {
      throw needsSpark(column);
    }
    if (column.kind() == ParquetColumn.Kind.FLOATING) {
      return numberReader(group.doubles(column), column.type().equals("float"));
    }
    if (column.kind() == ParquetColumn.Kind.TEXT) {
      TextDictionary dictionary = new TextDictionary();
      int[] codes = new int[ROWS_AT_A_TIME];
      TextCursor cursor = group.text(column, dictionary);
      return rows -> {
        // A column of distinct values, such as event ids, must not pile up in the dictionary.
        if (dictionary.size() > MOST_TEXTS) {
          dictionary.clear();
        }
        return boxed(cursor, codes, rows, row -> dictionary.text(codes[row]));
      };
    }
    long[] wholes = new long[ROWS_AT_A_TIME];
    LongCursor cursor = group.longs(column);
    return rows -> boxed(cursor, wholes, rows, row -> wholes[row]);
  }

  private static CellReader numberReader(DoubleCursor cursor, boolean asFloat) {
    double[] values = new double[ROWS_AT_A_TIME];
    IntFunction<Object> box = asFloat ? row -> (float) values[row] : row -> values[row];
    return rows -> boxed(cursor, values, rows, box);
  }

  private static <A> @Nullable Object[] boxed(
      ColumnCursor<A> cursor, A array, int rows, IntFunction<Object> box) {
    cursor.read(array, 0, rows);
    @Nullable Object[] cells = new Object[rows];
    for (int row = 0; row < rows; row++) {
      cells[row] = cursor.isNull(row) ? null : box.apply(row);
    }
    return cells;
  }

  ParquetColumn column(String name) {
    return Objects.requireNonNull(columns.get(name));
  }

  static LocalInput input(String location) {
    return LocalInput.open(Storage.localPath(location), Credentials.hide(location));
  }
}
