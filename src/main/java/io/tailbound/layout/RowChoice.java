package io.tailbound.layout;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.input.WantedLabels;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.RowCondition;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Applies {@code scenarios.where}, which chooses rows by their columns' values. */
final class RowChoice {

  /** The most distinct values of a column that are collected. */
  private static final int MOST_VALUES = 100_000;

  private RowChoice() {}

  /** Matches each condition to the values that its column holds, and has the reader keep those. */
  static void apply(TableReader reader, ScenarioSource source) {
    apply(reader, source, "scenarios.where");
  }

  /** The same for conditions that are written under another setting. */
  static void apply(TableReader reader, ScenarioSource source, String setting) {
    List<RowCondition> conditions = new ArrayList<>();
    source
        .where()
        .forEach((name, values) -> conditions.add(condition(reader, setting, name, values)));
    if (conditions.stream().map(RowCondition::column).distinct().count() < conditions.size()) {
      throw reader.table().refusal(setting + " names one column twice. Name it once.");
    }
    reader.keepRows(conditions);
  }

  /** Whether the problem's filter or where refers to a column. */
  static boolean choosesBy(ScenarioSource source, String column) {
    return Labels.mentions(source.filter(), column)
        || Names.of(source.where().keySet()).find(column) >= 0;
  }

  /** A column's values as a message or a problem file spells them, in order. */
  static List<String> labels(Collection<String> cells) {
    Map<String, String> labels = new TreeMap<>();
    cells.stream()
        .map(RowChoice::label)
        .sorted()
        .forEach(label -> labels.putIfAbsent(Names.key(label), label));
    labels.remove("");
    return List.copyOf(labels.values());
  }

  private static RowCondition condition(
      TableReader reader, String setting, String name, List<String> values) {
    RawTable table = reader.table();
    RawColumn column = table.require(name, setting);

    List<String> cells = reader.distinct(column, null, MOST_VALUES + 1);
    if (cells.size() > MOST_VALUES) {
      throw error(table, setting, column.name())
          .apply(
              "it has more than %s values. Choose by it with scenarios.filter."
                  .formatted(Numbers.count(MOST_VALUES)));
    }
    return new RowCondition(column, matching(reader, setting, column.name(), cells, values));
  }

  private static Function<String, InputException> error(
      RawTable table, String setting, String column) {
    return why -> table.refusal(setting + ", column " + Names.quote(column) + ": " + why);
  }

  /**
   * Those of a column's distinct cells that are among the values, each of which some row must have.
   */
  static Set<String> matching(
      TableReader reader, String setting, String column, List<String> cells, List<String> values) {
    Function<String, InputException> error = error(reader.table(), setting, column);
    Set<String> wanted =
        new WantedLabels(labels(cells)).keys(values.stream().map(RowChoice::label).toList(), error);
    if (cells.stream().anyMatch(cell -> label(cell).isEmpty())) {
      // A spreadsheet with merged cells writes a value only in the first of its rows.
      reader
          .log()
          .warn(
              "Some rows have nothing in %s, so %s leaves them out. If they belong, fill in their cells."
                  .formatted(Names.quote(column), setting));
    }
    return cells.stream()
        .filter(cell -> wanted.contains(Names.key(label(cell))))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** A whole number is spelled alike whether it is stored as an integer or as a double. */
  static String label(String cell) {
    String text = Names.clean(cell);
    if (text.matches("-?\\d\\.\\d+E\\d\\d?")) {
      return new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
    return text.replaceFirst("^(-?\\d+)\\.0$", "$1");
  }
}
