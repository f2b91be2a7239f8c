package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.CellChecks;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.jspecify.annotations.Nullable;

/** Copies and checks one column's cells. Every value of every scan passes through here. */
final class ColumnarCells {
  /** The vector's private arrays, for bulk copies. Its public methods go by value, or allocate. */
  private static final @Nullable VarHandle DOUBLES = array("doubleData", double[].class);

  private static final @Nullable VarHandle FLOATS = array("floatData", float[].class);

  /** A double holds this many digits exactly, so one division rounds such a decimal correctly. */
  private static final int EXACT_DIGITS = 15;

  /** Spark stores a decimal of up to this many digits as an int, and a longer one as a long. */
  private static final int INT_DIGITS = 9;

  private ColumnarCells() {}

  /** Copies rows of any numeric type to the start of an array. All must be finite. */
  static void copy(ColumnVector vector, int from, int rows, double[] to, int column)
      throws BadCell {
    refuseNulls(vector, from, rows, column);
    DataType type = vector.dataType();
    if (type instanceof DoubleType) {
      copyDoubles(vector, from, rows, to);
    } else if (type instanceof FloatType) {
      copyFloats(vector, from, rows, to);
    } else if (type instanceof DecimalType decimal) {
      copyDecimals(vector, decimal, from, rows, to);
    } else {
      copyWholes(vector, from, rows, to);
    }
    CellChecks.requireFinite(to, rows, column, from);
  }

  static void refuseNulls(ColumnVector vector, int from, int rows, int column) throws BadCell {
    if (vector.hasNull()) {
      for (int row = from; row < from + rows; row++) {
        if (vector.isNullAt(row)) {
          throw new BadCell(column, "null", row);
        }
      }
    }
  }

  private static void copyDoubles(ColumnVector vector, int from, int rows, double[] to) {
    if (DOUBLES != null && vector instanceof OnHeapColumnVector heap && !heap.hasDictionary()) {
      System.arraycopy((double[]) DOUBLES.get(heap), from, to, 0, rows);
    } else {
      for (int i = 0; i < rows; i++) {
        to[i] = vector.getDouble(from + i);
      }
    }
  }

  private static void copyFloats(ColumnVector vector, int from, int rows, double[] to) {
    if (FLOATS != null && vector instanceof OnHeapColumnVector heap && !heap.hasDictionary()) {
      float[] floats = (float[]) FLOATS.get(heap);
      for (int i = 0; i < rows; i++) {
        to[i] = floats[from + i];
      }
    } else {
      for (int i = 0; i < rows; i++) {
        to[i] = vector.getFloat(from + i);
      }
    }
  }

  private static void copyDecimals(
      ColumnVector vector, DecimalType type, int from, int rows, double[] to) {
    int digits = type.precision();
    int scale = type.scale();
    if (vector instanceof OnHeapColumnVector && digits <= EXACT_DIGITS && scale >= 0) {
      double unit = Math.pow(10, scale);
      for (int i = 0; i < rows; i++) {
        long unscaled = digits <= INT_DIGITS ? vector.getInt(from + i) : vector.getLong(from + i);
        to[i] = (double) unscaled / unit;
      }
    } else {
      for (int i = 0; i < rows; i++) {
        to[i] = vector.getDecimal(from + i, digits, scale).toDouble();
      }
    }
  }

  private static void copyWholes(ColumnVector vector, int from, int rows, double[] to) {
    DataType type = vector.dataType();
    for (int i = 0; i < rows; i++) {
      if (type instanceof LongType) {
        to[i] = (double) vector.getLong(from + i);
      } else if (type instanceof IntegerType) {
        to[i] = vector.getInt(from + i);
      } else if (type instanceof ShortType) {
        to[i] = vector.getShort(from + i);
      } else if (type instanceof ByteType) {
        to[i] = vector.getByte(from + i);
      } else {
        throw new IllegalArgumentException("Not a numeric type: " + type);
      }
    }
  }

  private static @Nullable VarHandle array(String field, Class<?> type) {
    try {
      return MethodHandles.privateLookupIn(OnHeapColumnVector.class, MethodHandles.lookup())
          .findVarHandle(OnHeapColumnVector.class, field, type);
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }
}
