package io.tailbound.engine.spark;

import static org.apache.spark.sql.functions.col;

import com.google.gson.JsonObject;
import io.tailbound.engine.RowShape;
import io.tailbound.engine.RowShape.Kind;
import io.tailbound.layout.WideSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
 *     holds all the lines, or an array of lines and one of their values where the rest are 0; then
 *     any weight; then any period, as a long; then any events, as bytes
 * @param filter the user's condition that chose its rows, which may fail on one during a scan
 */
record WideDataset(Dataset<Row> data, WideSchema schema, RowShape shape, @Nullable String filter) {
  /** A table that has a value for every line, in columns or in one array. */
  WideDataset(Dataset<Row> data, WideSchema schema, @Nullable String filter) {
    this(data, schema, RowShape.of(kindOf(data), schema), filter);
  }

  private static Kind kindOf(Dataset<Row> data) {
    return data.schema().fields()[0].dataType() instanceof ArrayType ? Kind.ARRAY : Kind.COLUMNS;
  }

  /**
   * The fields of the shape, named c0, c1 and so on. All but the period, the events and the numbers
   * of lines are doubles.
   */
  Dataset<Row> asDoubles() {
    int given = data.schema().size();
    String[] names = IntStream.range(0, given).mapToObj(i -> "c" + i).toArray(String[]::new);
    List<Column> fields = new ArrayList<>();
    if (shape.hasCells()) {
      fields.add(asArray("c0", DataTypes.IntegerType, 0));
      fields.add(asArray("c1", DataTypes.DoubleType, 1));
    } else if (shape.kind() == Kind.ARRAY) {
      fields.add(asArray("c0", DataTypes.DoubleType, 0));
    }
    for (int field = fields.size(); field < given; field++) {
      DataType number = field == shape.periodField() ? DataTypes.LongType : DataTypes.DoubleType;
      fields.add(field == shape.eventsField() ? col(names[field]) : col(names[field]).cast(number));
    }
    Column[] named = new Column[fields.size()];
    Arrays.setAll(named, i -> fields.get(i).as("c" + i));
    return data.toDF(names).select(named);
  }

  /** A cast, even to the same type, may copy each element. */
  private Column asArray(String name, DataType element, int field) {
    return data.schema().fields()[field].dataType() instanceof ArrayType array
            && array.elementType().equals(element)
        ? col(name)
        : col(name).cast(DataTypes.createArrayType(element));
  }

  /** A column for each line, then any weight and any period, under these names and metadata. */
  Dataset<Row> asColumns(Map<String, JsonObject> columns) {
    RowShape stored = shape; // The task is sent this, and not the Dataset.
    Dataset<Row> rows = asDoubles();
    if (shape.kind() != Kind.COLUMNS) {
      StructType plain = schemaOf(Collections.nCopies(shape.lines(), DataTypes.DoubleType));
      rows = rows.map((MapFunction<Row, Row>) row -> spread(row, stored), Encoders.row(plain));
    }
    return named(rows, columns);
  }

  /** The same, with an array of the lines that are not 0 and one of their values. */
  Dataset<Row> asCells(Map<String, JsonObject> columns) {
    RowShape stored = shape;
    Dataset<Row> rows = asDoubles();
    if (!shape.hasCells()) {
      StructType plain =
          schemaOf(
              List.of(
                  DataTypes.createArrayType(DataTypes.IntegerType, false),
                  DataTypes.createArrayType(DataTypes.DoubleType, false)));
      rows = rows.map((MapFunction<Row, Row>) row -> gather(row, stored), Encoders.row(plain));
    }
    return named(rows, columns);
  }

  /** Fields of these types, and then any weight and any period. */
  private StructType schemaOf(List<DataType> lines) {
    List<DataType> types = new ArrayList<>(lines);
    if (shape.weighted()) {
      types.add(DataTypes.DoubleType);
    }
    if (shape.hasPeriods()) {
      types.add(DataTypes.LongType);
    }
    return DataTypes.createStructType(
        IntStream.range(0, types.size())
            .mapToObj(field -> DataTypes.createStructField("c" + field, types.get(field), false))
            .toList());
  }

  private static Dataset<Row> named(Dataset<Row> rows, Map<String, JsonObject> columns) {
    List<Column> named = new ArrayList<>();
    columns.forEach(
        (name, marks) ->
            named.add(col("c" + named.size()).as(name, Metadata.fromJson(marks.toString()))));
    return rows.select(named.toArray(Column[]::new));
  }

  /** Keeps the lines of a row that are not 0. */
  private static Row gather(Row row, RowShape shape) {
    List<Double> array = shape.kind() == Kind.ARRAY ? row.getList(0) : List.of();
    double[] all = new double[shape.lines()];
    Arrays.setAll(all, line -> array.isEmpty() ? row.getDouble(line) : array.get(line));
    int[] lines = IntStream.range(0, all.length).filter(line -> all[line] != 0).toArray();
    List<Object> cells = new ArrayList<>();
    cells.add(lines);
    cells.add(Arrays.stream(lines).mapToDouble(line -> all[line]).toArray());
    for (int field = shape.weightField(); field < row.length(); field++) {
      cells.add(row.get(field));
    }
    return RowFactory.create(cells.toArray());
  }

  /** Gives each line of an array or a sparse row a cell of its own. */
  private static Row spread(Row row, RowShape shape) {
    int others = row.length() - shape.weightField();
    Object[] cells = new Object[shape.lines() + others];
    Arrays.fill(cells, 0.0);
    List<Double> values = row.getList(shape.weightField() - 1);
    List<Integer> indices = shape.hasCells() ? row.getList(0) : List.of();
    for (int i = 0; i < values.size(); i++) {
      cells[indices.isEmpty() ? i : indices.get(i)] = values.get(i);
    }
    for (int i = 0; i < others; i++) {
      cells[shape.lines() + i] = row.get(shape.weightField() + i);
    }
    return RowFactory.create(cells);
  }
}
