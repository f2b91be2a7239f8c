package io.tailbound.spark.source;

import io.tailbound.input.Numbers;
import io.tailbound.spark.source.CsvParser.Field;
import io.tailbound.spark.source.CsvParser.Use;
import io.tailbound.spark.source.RawColumn.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/** Decides what the parser does with each column of a CSV file. */
final class CsvFields {
  private final List<Field> fields = new ArrayList<>();

  private CsvFields() {}

  /**
   * The selected keys and numbers, the columns that the filter needs, and then those only checked.
   *
   * @param width the cells in a row of the file
   * @param sample a column's first cells, by its position
   */
  static List<Field> of(
      Selection selection,
      List<RawColumn> columns,
      Optional<RawColumn> weight,
      int width,
      IntFunction<List<String>> sample) {
    CsvFields plan = new CsvFields();
    selection.keys().forEach(column -> plan.add(column, Use.TEXT));
    for (RawColumn column : selection.numbers()) {
      plan.add(column, weight.equals(Optional.of(column)) ? Use.WEIGHT : Use.NUMBER);
    }
    Set<RawColumn> selected = new HashSet<>(selection.numbers());
    selected.addAll(selection.keys());
    List<RawColumn> others = columns.stream().filter(c -> !selected.contains(c)).toList();
    for (RawColumn column : others) {
      if (Labels.mentions(selection.filter(), column.name())) {
        plan.add(
            column, allNumbers(sample.apply(column.position())) ? Use.FILTER_NUMBER : Use.TEXT);
      }
    }
    selection.presumedText().forEach(column -> plan.add(column, Use.NO_NUMBER));
    for (RawColumn column : others) {
      if (column.kind() != Kind.PARTITION && !mostlyTotals(sample.apply(column.position()))) {
        plan.add(column, Use.LABEL);
      }
    }
    Set<Integer> named = new HashSet<>(columns.stream().map(RawColumn::position).toList());
    for (int position = 0; position < width; position++) {
      if (!named.contains(position)) {
        plan.fields.add(new Field("", position, Use.EMPTY));
      }
    }
    return List.copyOf(plan.fields);
  }

  private void add(RawColumn column, Use use) {
    fields.add(new Field(column.name(), column.position(), use));
  }

  /** Whether a filter should see numbers. As text, 0.5 would be compared with 0 as an integer. */
  private static boolean allNumbers(List<String> cells) {
    return cells.stream().anyMatch(Numbers::isNumber)
        && cells.stream().allMatch(cell -> cell.isEmpty() || Numbers.isNumber(cell));
  }

  /** A label that most rows carry, such as the basis of the figures, singles none of them out. */
  private static boolean mostlyTotals(List<String> cells) {
    return 2 * cells.stream().filter(Labels::marksSummaryRow).count() > cells.size();
  }
}
