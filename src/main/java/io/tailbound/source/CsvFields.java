package io.tailbound.source;

import io.tailbound.input.Amounts;
import io.tailbound.input.Names;
import io.tailbound.source.CsvParser.Field;
import io.tailbound.source.CsvParser.Use;
import io.tailbound.source.RawColumn.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides what the parser does with each column of a CSV file. */
final class CsvFields {
  /** Names a key's text, with its position, where the filter takes its own name for a number. */
  private static final String AS_TEXT = "tailbound_text";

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
    List<RawColumn> fractions =
        projection.keys().stream()
            .filter(key -> isFilteredAsFraction(key, projection.filter(), sample))
            .toList();
    for (RawColumn key : projection.keys()) {
      String name = fractions.contains(key) ? AS_TEXT + key.position() : key.name();
      plan.fields.add(new Field(name, key.position(), Use.TEXT));
    }
    for (RawColumn column : projection.numbers()) {
      plan.add(column, weight.equals(Optional.of(column)) ? Use.WEIGHT : Use.NUMBER);
    }
    fractions.forEach(key -> plan.add(key, Use.FILTER_NUMBER));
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

  /**
   * A key is text, and Spark 3.5 finds the text 181.5 not to be > 181. So a filter that compares a
   * key with a number sees it as a number, if its first cells have fractions.
   */
  private static boolean isFilteredAsFraction(
      RawColumn key, @Nullable String filter, IntFunction<List<String>> sample) {
    if (filter == null || key.equals(RawColumn.FILE)) {
      return false;
    }
    String name = "(?<!\\w)`?" + Pattern.quote(Names.key(key.name())) + "`?";
    String compared =
        "%1$s\\s*(?:[<>=!]+|(?:not\\s+)?(?:between|in\\s*\\())\\s*-?\\d|\\d\\s*[<>=!]+\\s*%1$s(?!\\w)"
            .formatted(name);
    if (!Pattern.compile(compared).matcher(Names.key(filter)).find()) {
      return false;
    }
    List<String> cells = sample.apply(key.position());
    return allNumbers(cells) && cells.stream().anyMatch(cell -> cell.matches(".*[.,]\\d*[1-9].*"));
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
