package io.tailbound.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of rounded figures. The first column names the row. */
record Table(List<Column> columns, List<Style> rows) implements Block {

  /** As the most rows to show, it stands for all of them. */
  static final int ALL = Integer.MAX_VALUE;

  /** A column of figures is aligned to the right. */
  record Column(String header, boolean figures, List<String> cells) {}

  /** How a row stands out. */
  enum Style {
    PLAIN,
    TOTAL,
    BROKEN
  }

  static <T> Builder<T> over(List<T> rows) {
    return new Builder<>(rows);
  }

  /** Shortens a list for display to the rows that matter most, which keep their order. */
  static <T> List<T> keeping(List<T> rows, int most, ToDoubleFunction<T> importance) {
    return IntStream.range(0, rows.size())
        .boxed()
        .sorted(Comparator.comparingDouble(row -> -importance.applyAsDouble(rows.get(row))))
        .limit(most)
        .sorted()
        .map(rows::get)
        .toList();
  }

  /** Adds columns from left to right, and drops those that have nothing in them. */
  static final class Builder<T> {
    private final List<T> rows;
    private final List<Column> columns = new ArrayList<>();

    private Builder(List<T> rows) {
      this.rows = rows;
    }

    Builder<T> text(String header, Function<T, String> cell) {
      return add(new Column(header, false, rows.stream().map(cell).toList()));
    }

    Builder<T> figure(String header, Function<T, String> cell) {
      return add(new Column(header, true, rows.stream().map(cell).toList()));
    }

    Builder<T> percent(String header, Function<T, @Nullable Double> share) {
      return figure(header, row -> Digits.percent(share.apply(row)));
    }

    /** Numbers of one unit, which share their number of decimals. */
    Builder<T> number(String header, Function<T, @Nullable Double> value) {
      return number(header, value, value);
    }

    /** Numbers with the decimals of another figure, as a standard error has those of its value. */
    Builder<T> number(
        String header, Function<T, @Nullable Double> value, Function<T, @Nullable Double> like) {
      return fitted(header, value, like, UnaryOperator.identity());
    }

    Builder<T> change(
        String header, Function<T, @Nullable Double> value, Function<T, @Nullable Double> like) {
      return fitted(header, value, like, Digits::signed);
    }

    Table build() {
      return build(row -> Style.PLAIN);
    }

    Table build(Function<T, Style> style) {
      return new Table(List.copyOf(columns), rows.stream().map(style).toList());
    }

    /** A table whose last row is the sum of the others. */
    Table buildWithTotal() {
      List<Style> styles = new ArrayList<>(Collections.nCopies(rows.size() - 1, Style.PLAIN));
      styles.add(Style.TOTAL);
      return new Table(List.copyOf(columns), styles);
    }

    private Builder<T> fitted(
        String header,
        Function<T, @Nullable Double> value,
        Function<T, @Nullable Double> like,
        UnaryOperator<String> finish) {
      List<@Nullable Double> scale = new ArrayList<>();
      rows.forEach(row -> scale.add(like.apply(row)));
      Function<@Nullable Double, String> format = Digits.fitting(scale);
      return figure(header, row -> finish.apply(format.apply(value.apply(row))));
    }

    private Builder<T> add(Column column) {
      if (columns.isEmpty() || !column.cells().stream().allMatch(String::isEmpty)) {
        columns.add(column);
      }
      return this;
    }
  }
}
