package io.tailbound.spark.layout;

import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.WideTable;
import io.tailbound.spark.source.RawColumn;
import io.tailbound.spark.source.RawColumn.Kind;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import io.tailbound.spark.source.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A table with one row per scenario, and a column per line or one array that holds them all. */
final class WideLayout {
  private WideLayout() {}

  static Shaped read(RawTable table, ScenarioSource source, Reading reading) {
    WideColumns columns = WideColumns.of(table, source);
    columns.report(reading);
    List<RawColumn> numbers = new ArrayList<>(columns.lines());
    columns.weight().ifPresent(numbers::add);
    columns.period().ifPresent(numbers::add);
    Dataset<Row> data =
        table.select(new Selection(List.of(), numbers, columns.presumedText(), source.filter()));

    RawColumn first = columns.lines().get(0);
    List<String> lines =
        first.kind() == Kind.VECTOR
            ? elementNames(table, first, data)
            : columns.lines().stream().map(RawColumn::name).toList();
    String weight = columns.weight().map(RawColumn::name).orElse("");
    // Only a prepared Oasis table has periods.
    boolean fromOasis = columns.period().isPresent();
    return new Shaped(
        new WideTable(data, lines, weight, fromOasis, table.name()), "wide", fromOasis);
  }

  /** The names that MLlib keeps with a vector, or else the column's name and each index. */
  private static List<String> elementNames(RawTable table, RawColumn vector, Dataset<Row> data) {
    List<Row> first = data.takeAsList(1);
    if (first.isEmpty()) {
      throw Layouts.empty(table);
    }
    int size = first.get(0).isNullAt(0) ? 0 : first.get(0).getList(0).size();
    if (size == 0) {
      throw table.refusal(
          "column '%s' is empty in the first row. Each row needs a number for every line."
              .formatted(vector.name()));
    }
    LineChoice.requireWithinLimit(table, size);
    List<String> given = VectorNames.of(vector.metadata(), size);
    return given.isEmpty()
        ? IntStream.range(0, size).mapToObj(index -> vector.name() + "_" + index).toList()
        : given;
  }
}
