package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The table of a mix's lines, with their total. */
final class LineTable {
  /** The most lines that a table shows in place. A longer one would bury the sections after it. */
  static final int LONGEST = 40;

  /** The most lines in the other lists, such as that of the prices. */
  static final int SHORT_LIST = 15;

  /** The most lines in a report's charts and folded tables, which a browser must hold at once. */
  static final int MOST_IN_A_PAGE = 1000;

  /** A change below this share of the exposure is rounding, and is shown as none. */
  private static final double NO_CHANGE = 1e-9;

  private LineTable() {}

  /**
   * Every line in the table's order, or if there are more than the most, those with the most
   * capital.
   */
  static List<Block> of(List<LineRow> lines, int most) {
    return lines.size() <= most ? List.of(table(lines, List.of(), lines)) : leading(lines, most);
  }

  /** Every line, as columns for the script that sorts and filters them. */
  static Block sortable(List<LineRow> lines, ResolvedProblem problem) {
    Json data =
        new Json()
            .put("name", column(lines, LineRow::name))
            .put("exposure", column(lines, line -> line.figures().exposure()))
            .put("std_error", column(lines, line -> line.figures().stdError()))
            .put("current", column(lines, LineRow::current))
            .put("change", column(lines, LineTable::change))
            .put("expected_result", column(lines, line -> line.figures().expectedResult()))
            .put("capital", column(lines, line -> line.figures().capital()))
            .put("bound", column(lines, LineTable::bound))
            .put("stepped", column(lines, line -> line.terms().step() > 0 ? 1 : null))
            .put("labels", problem.labels());
    return new Block.Sortable(data, of(lines, LONGEST));
  }

  /** One figure of every line, or null if no line has it. */
  private static @Nullable List<?> column(
      List<LineRow> lines, Function<LineRow, @Nullable Object> figure) {
    List<?> column = lines.stream().map(figure).toList();
    return column.stream().allMatch(Objects::isNull) ? null : column;
  }

  private static String bound(LineRow line) {
    if (line.figures().breached()) {
      return "BROKEN";
    }
    LineFigures.Bound bound = line.bound();
    return bound == null ? "" : Json.spelling(bound);
  }

  private static List<Block> leading(List<LineRow> lines, int kept) {
    List<LineRow> ranked = lines.stream().sorted(LineRow.BY_CAPITAL).toList();
    return List.of(
        table(ranked.subList(0, kept), ranked.subList(kept, ranked.size()), lines),
        Block.text(
            "These lines have the most capital"
                + (lines.get(0).inForce() == null ? "" : ", here or in force")
                + ". With --out, lines.csv has every line."));
  }

  static @Nullable Double change(LineRow line) {
    Double change = line.change();
    if (change != null && Math.abs(change) <= NO_CHANGE * Math.abs(line.figures().exposure())) {
      return 0.0;
    }
    return change;
  }

  private static Table table(List<LineRow> shown, List<LineRow> others, List<LineRow> all) {
    List<LineOrSum> entries = new ArrayList<>();
    shown.forEach(line -> entries.add(new LineOrSum(line.name(), List.of(line), line)));
    if (!others.isEmpty()) {
      entries.add(new LineOrSum(Digits.count(others.size(), "other line"), others, null));
    }
    LineOrSum total = new LineOrSum("Total", all, null);
    entries.add(total);
    ExposureDigits digits = new ExposureDigits(shown);
    return Table.over(entries)
        .text("Line", LineOrSum::name)
        .figure("Exposure", entry -> digits.show(entry.line(), line -> line.figures().exposure()))
        .figure("Std error", entry -> digits.show(entry.line(), line -> line.figures().stdError()))
        .figure("In force", entry -> digits.show(entry.line(), LineRow::current))
        .figure("Change", entry -> Digits.signed(digits.show(entry.line(), LineTable::change)))
        .number("Expected result", LineOrSum::expectedResult, LineOrSum::largestAmount)
        .number("Capital", LineOrSum::capital, LineOrSum::largestAmount)
        .percent("Share", LineOrSum::share)
        .percent("Return", LineOrSum::returnOnCapital)
        .text("Bound", LineOrSum::bound)
        .build(entry -> entry.equals(total) ? Table.Style.TOTAL : entry.style());
  }

  /** One line, or a sum of lines. Exposures have no common unit, so a sum shows none. */
  private record LineOrSum(String name, List<LineRow> parts, @Nullable LineRow line) {
    double expectedResult() {
      return parts.stream().mapToDouble(part -> part.figures().expectedResult()).sum();
    }

    double capital() {
      return parts.stream().mapToDouble(part -> part.figures().capital()).sum();
    }

    double largestAmount() {
      return Math.max(Math.abs(expectedResult()), Math.abs(capital()));
    }

    double share() {
      return parts.stream()
          .mapToDouble(part -> Objects.requireNonNullElse(part.capitalShare(), Double.NaN))
          .sum();
    }

    @Nullable Double returnOnCapital() {
      if (line != null) {
        return line.figures().returnOnCapital();
      }
      return capital() > 0 ? expectedResult() / capital() : null;
    }

    String bound() {
      return line == null ? "" : LineTable.bound(line);
    }

    Table.Style style() {
      return line != null && line.figures().breached() ? Table.Style.BROKEN : Table.Style.PLAIN;
    }
  }
}
