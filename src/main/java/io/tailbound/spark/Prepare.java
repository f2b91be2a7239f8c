package io.tailbound.spark;

import static org.apache.spark.sql.functions.col;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.spark.layout.Prepared;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;

/**
 * Writes scenarios as wide Parquet, for repeated runs. The problem that was prepared reads the copy
 * unchanged but for its path, and gets the same optimum and error bars.
 */
public final class Prepare {
  private Prepare() {}

  /** Checks every cell, and then writes the lines, any weight and any period. */
  public static void write(Scenarios scenarios, String out, boolean overwrite) {
    WideTable table = scenarios.wide();
    SparkFiles files = new SparkFiles(table.data().sparkSession());
    requireApart(scenarios, files, out);
    ParquetFolder folder = ParquetFolder.open(files, out, overwrite);
    Glance.whole(scenarios.table());
    Sessions.shipJar(table.data().sparkSession());
    Dataset<Row> rows = named(table, Prepared.lineMark(scenarios.source()));
    Failures.reading(
        table.name(),
        () -> {
          folder.write(rows);
          return true;
        });
  }

  /** The copy holds only the chosen rows and columns, so it must not replace its source. */
  private static void requireApart(Scenarios scenarios, SparkFiles files, String out) {
    String folder = Locations.absolute(files, out) + "/";
    for (SparkFiles.Entry file : scenarios.stored().files()) {
      if (Locations.absolute(files, file.location()).startsWith(folder)) {
        throw new InputException(
            Credentials.hide(out) + " holds the scenarios that are read. Choose another --out.");
      }
    }
  }

  private static Dataset<Row> named(WideTable table, Metadata lineMark) {
    List<String> names = new ArrayList<>(table.lines());
    List<Metadata> marks = new ArrayList<>(table.lines().stream().map(line -> lineMark).toList());
    if (table.weighted()) {
      names.add(unused(table.weight(), names));
      marks.add(Prepared.weightMark());
    }
    if (table.hasPeriods()) {
      names.add(unused("Period", names));
      marks.add(Prepared.periodMark());
    }
    Column[] columns =
        IntStream.range(0, names.size())
            .mapToObj(i -> col("c" + i).as(names.get(i), marks.get(i)))
            .toArray(Column[]::new);
    return dense(table).select(columns);
  }

  private static String unused(String name, List<String> taken) {
    return Names.of(taken).find(name) < 0 ? name : unused("_" + name, taken);
  }

  /** A column for each line, then the weight and period, named c0, c1 and so on. */
  private static Dataset<Row> dense(WideTable table) {
    Shape shape = Shape.of(table);
    Dataset<Row> rows = shape.asDoubles(table.data());
    if (shape.kind() == Shape.Kind.COLUMNS) {
      return rows;
    }
    StructType schema = new StructType();
    for (int field = 0; field < shape.lines() + (shape.weighted() ? 1 : 0); field++) {
      schema = schema.add("c" + field, DataTypes.DoubleType, false);
    }
    if (shape.hasPeriods()) {
      schema = schema.add("c" + schema.size(), DataTypes.LongType, false);
    }
    return rows.map((MapFunction<Row, Row>) row -> spread(row, shape), Encoders.row(schema));
  }

  private static Row spread(Row row, Shape shape) {
    int others = row.length() - shape.weightField();
    Object[] cells = new Object[shape.lines() + others];
    Arrays.fill(cells, 0.0);
    List<Double> values = row.getList(shape.weightField() - 1);
    List<Double> indices = shape.kind() == Shape.Kind.SPARSE ? row.getList(0) : List.of();
    for (int i = 0; i < values.size(); i++) {
      cells[indices.isEmpty() ? i : indices.get(i).intValue()] = values.get(i);
    }
    for (int i = 0; i < others; i++) {
      cells[shape.lines() + i] = row.get(shape.weightField() + i);
    }
    return RowFactory.create(cells);
  }
}
