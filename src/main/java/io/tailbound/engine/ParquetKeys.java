package io.tailbound.engine;

import io.tailbound.parquet.ColumnCursor;
import io.tailbound.parquet.DoubleCursor;
import io.tailbound.parquet.LongCursor;
import io.tailbound.parquet.ParquetColumn;
import io.tailbound.parquet.RowGroupReader;
import io.tailbound.parquet.TextCursor;
import io.tailbound.parquet.TextDictionary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/** A column of keys or labels that is decoded from Parquet straight into codes. */
abstract class ParquetKeys extends CodedColumn {
  /** Starts on a row group. The result decodes so many of its next rows into the codes. */
  abstract IntConsumer open(RowGroupReader group, ParquetColumn column);

  /** The column must be one that {@link ParquetBlocks#readsAsKey} accepts. */
  static ParquetKeys of(ParquetColumn column) {
    return column.kind() == ParquetColumn.Kind.TEXT ? new Texts() : new Amounts(column);
  }

  /** The name of each row's file. */
  static final class FileNames extends CodedColumn {
    private final List<String> names = new ArrayList<>();

    void enter(String name) {
      names.add(name);
    }

    void fill() {
      Arrays.fill(codes, names.size() - 1);
    }

    @Override
    protected int size() {
      return names.size();
    }

    @Override
    protected Object stored(int code) {
      return names.get(code);
    }

    @Override
    protected void forget() {
      names.subList(0, names.size() - 1).clear();
    }
  }

  private static final class Texts extends ParquetKeys {
    private final TextDictionary dictionary = new TextDictionary();

    @Override
    IntConsumer open(RowGroupReader group, ParquetColumn column) {
      TextCursor cursor = group.text(column, dictionary);
      return rows -> cursor.read(codes, 0, rows);
    }

    @Override
    protected int size() {
      return dictionary.size();
    }

    @Override
    protected Object stored(int code) {
      return dictionary.text(code);
    }

    @Override
    protected void forget() {
      dictionary.clear();
    }
  }

  /** Whole numbers are coded by their values, and others by their bits. */
  private static final class Amounts extends ParquetKeys {
    private final boolean whole;
    private final boolean asFloat;
    private final long[] longs = new long[RowBlock.ROWS];
    private LongCodes known = new LongCodes();

    Amounts(ParquetColumn column) {
      whole = column.kind() == ParquetColumn.Kind.INTEGER;
      asFloat = column.type().equals("float");
    }

    @Override
    IntConsumer open(RowGroupReader group, ParquetColumn column) {
      if (whole) {
        LongCursor cursor = group.longs(column);
        return rows -> encode(cursor, rows, cursor.read(longs, 0, rows));
      }
      DoubleCursor cursor = group.doubles(column);
      double[] doubles = new double[RowBlock.ROWS];
      return rows -> {
        int nulls = cursor.read(doubles, 0, rows);
        Arrays.setAll(longs, row -> Double.doubleToLongBits(doubles[row]));
        encode(cursor, rows, nulls);
      };
    }

    private void encode(ColumnCursor<?> cursor, int rows, int nulls) {
      for (int row = 0; row < rows; row++) {
        codes[row] = nulls > 0 && cursor.isNull(row) ? EMPTY : known.code(longs[row]);
      }
    }

    @Override
    protected int size() {
      return known.size();
    }

    @Override
    protected Object stored(int code) {
      if (whole) {
        return known.value(code);
      }
      double number = Double.longBitsToDouble(known.value(code));
      return asFloat ? (Object) (float) number : (Object) number;
    }

    @Override
    boolean isWhole() {
      return whole;
    }

    @Override
    long whole(int code) {
      return known.value(code);
    }

    @Override
    protected void forget() {
      known = new LongCodes();
    }
  }
}
