package io.tailbound.spark;

import static org.apache.spark.sql.functions.col;

import io.tailbound.table.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Where a {@link WideTable}'s rows hold their lines, weight and period. */
record Shape(Kind kind, int lines, boolean weighted, boolean hasPeriods) implements Serializable {
  enum Kind {
    /** A field for each line. */
    COLUMNS,
    /** One array of all the lines. */
    ARRAY,
    /** An array of line numbers and one of their values. Other lines are 0. */
    SPARSE
  }

  static Shape of(WideTable table) {
    DataType first = table.data().schema().fields()[0].dataType();
    Kind kind = Kind.COLUMNS;
    if (first instanceof ArrayType) {
      kind = Kind.ARRAY;
    } else if (first instanceof StructType) {
      kind = Kind.SPARSE;
    }
    return new Shape(kind, table.lines().size(), table.weighted(), table.hasPeriods());
  }

  int weightField() {
    return switch (kind) {
      case COLUMNS -> lines;
      case ARRAY -> 1;
      case SPARSE -> 2;
    };
  }

  int periodField() {
    return weightField() + (weighted ? 1 : 0);
  }

  Batch newBatch() {
    return new Batch(lines, weighted, hasPeriods);
  }

  /** The data with the fields above, named c0, c1 and so on, and all but the period as doubles. */
  Dataset<Row> asDoubles(Dataset<Row> data) {
    int given = data.schema().size();
    String[] names = IntStream.range(0, given).mapToObj(i -> "c" + i).toArray(String[]::new);
    DataType doubles = DataTypes.createArrayType(DataTypes.DoubleType);
    List<Column> fields = new ArrayList<>();
    if (kind == Kind.ARRAY) {
      fields.add(col("c0").cast(doubles));
    } else if (kind == Kind.SPARSE) {
      fields.add(col("c0.indices").cast(doubles));
      fields.add(col("c0.values").cast(doubles));
    }
    for (int field = kind == Kind.COLUMNS ? 0 : 1; field < given; field++) {
      boolean period = hasPeriods && field == given - 1;
      fields.add(col(names[field]).cast(period ? DataTypes.LongType : DataTypes.DoubleType));
    }
    Column[] named =
        IntStream.range(0, fields.size())
            .mapToObj(i -> fields.get(i).as("c" + i))
            .toArray(Column[]::new);
    return data.toDF(names).select(named);
  }
}
