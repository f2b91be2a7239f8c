package io.tailbound.engine.spark;

import static org.apache.spark.sql.functions.col;

import com.google.gson.JsonObject;
import io.tailbound.engine.RowShape;
import io.tailbound.engine.RowShape.Kind;
import io.tailbound.layout.WideSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A Dataset with one row for each scenario. Its cells are not yet checked.
 *
 * @param data by position: a column of any numeric type for each line, or one array column that
 *     holds all the lines, or one struct of their indices and values where the rest are 0; then any
 *     weight; then any period, as a long
 * @param filter the user's condition that chose its rows, which may fail on one during a scan
 */
record WideDataset(Dataset<Row> data, WideSchema schema, @Nullable String filter) {
  RowShape shape() {
    DataType first = data.schema().fields()[0].dataType();
    Kind kind = Kind.COLUMNS;
    if (first instanceof ArrayType) {
      kind = Kind.ARRAY;
    } else if (first instanceof StructType) {
      kind = Kind.SPARSE;
    }
    return new RowShape(kind, schema.lines().size(), schema.weighted(), schema.hasPeriods());
  }

  /** The fields of {@link #shape}, named c0, c1 and so on, and all but the period as doubles. */
  Dataset<Row> asDoubles() {
    Kind kind = shape().kind();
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
      boolean period = schema.hasPeriods() && field == given - 1;
      fields.add(col(names[field]).cast(period ? DataTypes.LongType : DataTypes.DoubleType));
    }
    Column[] named = new Column[fields.size()];
    Arrays.setAll(named, i -> fields.get(i).as("c" + i));
    return data.toDF(names).select(named);
  }

  /** A column for each line, then any weight and any period, under these names and metadata. */
  Dataset<Row> asColumns(Map<String, JsonObject> columns) {
    RowShape shape = shape();
    StructType plain = new StructType();
    List<Column> named = new ArrayList<>();
    for (Map.Entry<String, JsonObject> column : columns.entrySet()) {
      String field = "c" + named.size();
      named.add(col(field).as(column.getKey(), Metadata.fromJson(column.getValue().toString())));
      boolean period = shape.hasPeriods() && named.size() == columns.size();
      plain = plain.add(field, period ? DataTypes.LongType : DataTypes.DoubleType, false);
    }
    Dataset<Row> rows = asDoubles();
    if (shape.kind() != Kind.COLUMNS) {
      rows = rows.map((MapFunction<Row, Row>) row -> spread(row, shape), Encoders.row(plain));
    }
    return rows.select(named.toArray(Column[]::new));
  }

  /** Gives each line of an array or a sparse row a cell of its own. */
  private static Row spread(Row row, RowShape shape) {
    int others = row.length() - shape.weightField();
    Object[] cells = new Object[shape.lines() + others];
    Arrays.fill(cells, 0.0);
    List<Double> values = row.getList(shape.weightField() - 1);
    List<Double> indices = shape.kind() == Kind.SPARSE ? row.getList(0) : List.of();
    for (int i = 0; i < values.size(); i++) {
      cells[indices.isEmpty() ? i : indices.get(i).intValue()] = values.get(i);
    }
    for (int i = 0; i < others; i++) {
      cells[shape.lines() + i] = row.get(shape.weightField() + i);
    }
    return RowFactory.create(cells);
  }
}
