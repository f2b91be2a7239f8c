package io.tailbound.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook, with a row for each T under a row of headings. */
final class Sheet<T> {
  /**
   * A column, whose values are numbers, text, flags, enums or null.
   *
   * @param share whether its numbers are shown as percentages
   */
  record Column<T>(String heading, Function<T, ? extends @Nullable Object> value, boolean share) {}

  private final String name;
  private final List<T> rows;
  private final List<Column<T>> columns = new ArrayList<>();

  Sheet(String name, List<T> rows) {
    this.name = name;
    this.rows = rows;
  }

  Sheet<T> column(String heading, Function<T, ? extends @Nullable Object> value) {
    columns.add(new Column<>(heading, value, false));
    return this;
  }

  Sheet<T> share(String heading, Function<T, ? extends @Nullable Object> value) {
    columns.add(new Column<>(heading, value, true));
    return this;
  }

  String name() {
    return name;
  }

  List<T> rows() {
    return rows;
  }

  List<Column<T>> columns() {
    return columns;
  }
}
