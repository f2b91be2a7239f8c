package io.tailbound.spark.layout;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import io.tailbound.input.InputException;
import io.tailbound.spark.source.RawColumn;
import io.tailbound.spark.source.RawTable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Conditions on the cells of event rows, and the message for a row that breaks them. */
final class Events {
  private Events() {}

  /** True for a finite number. In Spark SQL, NaN is larger than any other. */
  static Column finite(String column) {
    return abs(col(column)).leq(Double.MAX_VALUE);
  }

  /** True where a condition is false or null. */
  static Column breaks(Column condition) {
    return coalesce(condition, lit(false)).equalTo(false);
  }

  /**
   * Describes the first faulty row by its cells, since a long table's rows have no order.
   *
   * @param faulty the faulty rows, with a column for each of {@code columns}
   */
  static InputException refusal(
      RawTable table, Dataset<Row> faulty, List<RawColumn> columns, String rule) {
    Row row = faulty.takeAsList(1).get(0);
    String cells =
        IntStream.range(0, columns.size())
            .mapToObj(i -> columns.get(i).name() + " " + (row.isNullAt(i) ? "empty" : row.get(i)))
            .collect(Collectors.joining(", "));
    return table.refusal(
        "the row with %s cannot be used: %s. Mend it, or leave it out with scenarios.filter."
            .formatted(cells, rule));
  }
}
