package io.tailbound.engine.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import io.tailbound.layout.EventColumns;
import io.tailbound.layout.WideSchema;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Gathers a row's cells for its event and for its labels into the two arrays that are shuffled. */
record EventArrays(EventColumns columns) {
  static final String EVENT = "event";
  static final String LABELS = "labels";

  /** What the stored columns are called, in the order of {@link EventColumns#all}. */
  List<String> names() {
    return IntStream.range(0, columns.all().size()).mapToObj(index -> EVENT + index).toList();
  }

  /** The columns {@link #EVENT} and {@link #LABELS}, of rows that have those of {@link #names}. */
  List<Column> of(Dataset<Row> stored) {
    List<String> names = names();
    int events = columns.event().size();
    return List.of(
        array(names.subList(0, events).stream().map(name -> key(stored, name)).toList()).as(EVENT),
        array(
                names.subList(events, names.size()).stream()
                    .map(name -> coalesce(col(name).cast("string"), lit("")))
                    .toList())
            .as(LABELS));
  }

  /** Whether a row leaves its event empty, in a table that has columns for it. */
  Column isUnnamed() {
    return IntStream.range(0, columns.shown())
        .mapToObj(index -> col(EVENT).getItem(index).isNull())
        .reduce(lit(false), Column::or);
  }

  EventPacker.Plan plan(WideSchema schema) {
    return new EventPacker.Plan(columns.shown(), Objects.requireNonNull(schema.events()).numbers());
  }

  /** Up to so many of the combinations of labels, in one pass. */
  static List<List<String>> labels(SparkReading reading, Dataset<Row> rows, int most) {
    reading.log.countScan();
    return rows.select(LABELS).distinct().takeAsList(most).stream()
        .map(row -> List.copyOf(row.<String>getList(0)))
        .toList();
  }

  /** Bytes that are not UTF-8, as those of a UUID, would all become the same text. */
  private static Column key(Dataset<Row> stored, String name) {
    DataType type = stored.schema().apply(name).dataType();
    return type.equals(DataTypes.BinaryType)
        ? functions.hex(col(name))
        : SparkLongRows.asName(col(name), type);
  }

  private static Column array(List<Column> cells) {
    return cells.isEmpty() ? lit(new String[0]) : functions.array(cells.toArray(Column[]::new));
  }
}
