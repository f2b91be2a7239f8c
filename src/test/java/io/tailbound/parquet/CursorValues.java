package io.tailbound.parquet;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.tailbound.parquet.ParquetColumn.Kind;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;

/**
 * Reads a file through every cursor that its columns have. A cell is null, or a list of what each
 * cursor gave: a double, a long, a text, or the elements of a vector.
 */
final class CursorValues {
  /** The cell of a row that was skipped. */
  static final String SKIPPED = "skipped";

  /** Where in the arrays the batches go. */
  private static final int OFFSET = 3;

  private record Reader(IntFunction<List<List<Object>>> read, LongConsumer skip) {}

  private CursorValues() {}

  static Map<String, List<Object>> read(Path file) {
    try (LocalInput input = LocalInput.open(file)) {
      return read(input, new Random(0), 0);
    }
  }

  /** Moves all columns together, in batches of random size, and skips a share of the batches. */
  static Map<String, List<Object>> read(ParquetInput input, Random random, double skippedShare) {
    ParquetFooter footer = ParquetFooter.read(input);
    List<ParquetColumn> columns =
        footer.columns().stream().filter(column -> column.kind() != Kind.OTHER).toList();
    List<List<Object>> cells = new ArrayList<>();
    columns.forEach(column -> cells.add(new ArrayList<>()));
    ReadBuffers buffers = new ReadBuffers();
    TextDictionary dictionary = new TextDictionary();
    for (int index = 0; index < footer.rowGroups().size(); index++) {
      try (RowGroupReader group = RowGroupReader.open(input, footer, index, buffers)) {
        List<List<Reader>> readers =
            columns.stream().map(column -> readers(group, column, dictionary)).toList();
        for (long left = group.rows(); left > 0; ) {
          int rows = (int) Math.min(left, random.nextInt(1 << random.nextInt(13)));
          boolean skip = random.nextDouble() < skippedShare;
          for (int i = 0; i < columns.size(); i++) {
            cells.get(i).addAll(batch(readers.get(i), rows, skip));
          }
          if (random.nextInt(10) == 0) {
            dictionary.clear();
          }
          left -= rows;
        }
      }
    }
    Map<String, List<Object>> byName = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      byName.put(columns.get(i).name(), cells.get(i));
    }
    return byName;
  }

  private static List<?> batch(List<Reader> readers, int rows, boolean skip) {
    if (skip) {
      readers.forEach(reader -> reader.skip().accept(rows));
      return Collections.nCopies(rows, SKIPPED);
    }
    List<List<Object>> cells = readers.get(0).read().apply(rows);
    for (Reader other : readers.subList(1, readers.size())) {
      List<List<Object>> more = other.read().apply(rows);
      for (int i = 0; i < rows; i++) {
        if (cells.get(i) != null || more.get(i) != null) {
          cells.get(i).addAll(more.get(i));
        }
      }
    }
    return cells;
  }

  private static List<Reader> readers(
      RowGroupReader group, ParquetColumn column, TextDictionary dictionary) {
    List<Reader> readers = new ArrayList<>();
    if (column.kind().isNumber()) {
      readers.add(flat(group.doubles(column), double[]::new, Double.NaN, value -> value));
    }
    if (column.hasLongs()) {
      readers.add(flat(group.longs(column), long[]::new, 0L, value -> value));
    }
    if (column.kind() == Kind.TEXT || column.kind() == Kind.BINARY) {
      TextCursor text = group.text(column, dictionary);
      readers.add(flat(text, int[]::new, TextCursor.NULL, code -> dictionary.text((int) code)));
    }
    if (column.kind() == Kind.VECTOR) {
      VectorCursor vectors = group.vectors(column);
      readers.add(new Reader(rows -> vectors(vectors, rows), vectors::skip));
    }
    return readers;
  }

  private static <A> Reader flat(
      ColumnCursor<A> cursor, IntFunction<A> arrays, Object ofNull, UnaryOperator<Object> shown) {
    IntFunction<List<List<Object>>> read =
        rows -> {
          A array = arrays.apply(OFFSET + rows);
          int nulls = cursor.read(array, OFFSET, rows);
          List<List<Object>> cells = new ArrayList<>();
          for (int i = 0; i < rows; i++) {
            Object value = Array.get(array, OFFSET + i);
            if (cursor.isNull(i)) {
              assertEquals(ofNull, value);
            }
            cells.add(cursor.isNull(i) ? null : new ArrayList<>(List.of(shown.apply(value))));
          }
          assertEquals(Collections.frequency(cells, null), nulls);
          return cells;
        };
    return new Reader(read, cursor::skip);
  }

  private static List<List<Object>> vectors(VectorCursor cursor, int rows) {
    List<List<Object>> cells = new ArrayList<>();
    for (int i = 0; i < rows; i++) {
      int length = cursor.next();
      cells.add(
          length == VectorCursor.NULL
              ? null
              : new ArrayList<>(Arrays.stream(cursor.values(), 0, length).boxed().toList()));
    }
    return cells;
  }
}
