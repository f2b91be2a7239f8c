package io.tailbound.source;

import io.tailbound.input.Amounts;
import io.tailbound.source.CsvParser.Field;
import io.tailbound.source.CsvParser.Use;
import io.tailbound.source.RawColumn.Kind;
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
   * The fields in order: the projection's, those that the filter needs, then those only checked.
   *
   * @param width the cells in a row of the file
   * @param sample a column's first cells, by its position
   */
  static List<Field> of(
      Projection projection,
      List<RawColumn> columns,
      Optional<RawColumn> weight,
      int width,
      IntFunction<List<String>> sample) {
    CsvFields plan = new CsvFields();
    projection.keys().forEach(column -> plan.add(column, Use.TEXT));
    for (RawColumn column : projection.numbers()) {
      plan.add(column, weight.equals(Optional.of(column)) ? Use.WEIGHT : Use.NUMBER);
    }
    Set<RawColumn> selected = new HashSet<>(projection.columns());
    List<RawColumn> others = columns.stream().filter(c -> !selected.contains(c)).toList();
    for (RawColumn column : others) {
      if (Labels.mentions(projection.filter(), column.name())) {
        plan.add(
            column, allNumbers(sample.apply(column.position())) ? Use.FILTER_NUMBER : Use.TEXT);
      }
    }
    projection.presumedText().forEach(column -> plan.add(column, Use.NO_NUMBER));
    // Where only keys are read, rows are yet to be chosen, so a row of totals does no harm.
    List<RawColumn> labels = new ArrayList<>(projection.labels());
    labels.addAll(projection.numbers().isEmpty() ? List.of() : others);
    for (RawColumn column : labels) {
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

  /** Whether a filter sees the column as numbers. Spark SQL finds the text 0.5 not to be > 0. */
  private static boolean allNumbers(List<String> cells) {
    return cells.stream().anyMatch(CellKinds::isAmount)
        && cells.stream().allMatch(cell -> cell.isEmpty() || Amounts.isAmount(cell));
  }

  /** If most rows say Total, the word describes the figures, and does not mark a row of sums. */
  private static boolean mostlyTotals(List<String> cells) {
    return 2 * cells.stream().filter(Labels::marksSummaryRow).count() > cells.size();
  }
}
