package io.tailbound.problem;

import io.tailbound.input.CsvRow;
import io.tailbound.input.CsvTable;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.SpreadsheetText;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The column that names the lines, in a CSV file with one row per line. */
record NameColumn(CsvTable table, int position) {
  private static final Pattern TOTAL = Pattern.compile("((grand |sub-?)?totals?|sum):?");

  /** The column headed name or line, or else the first that does not hold amounts. */
  static NameColumn of(CsvTable table, List<String> amounts) {
    return of(table, amounts, -1);
  }

  /** The same, unless the user has given the column's position, which is otherwise -1. */
  static NameColumn of(CsvTable table, List<String> amounts, int given) {
    if (table.rows().size() > ResolvedProblem.MAX_LINES) {
      throw new InputException(
          "%s has %s rows, and the most lines allowed is %s. Merge or leave out some lines."
              .formatted(table.file(), table.rows().size(), ResolvedProblem.MAX_LINES));
    }
    if (table.rows().isEmpty()) {
      throw new InputException(table.file() + " has only a header. Add one row for each line.");
    }
    Names header = Names.of(table.header());
    int position = header.find("name") >= 0 ? header.find("name") : header.find("line");
    position = given < 0 ? position : given;
    for (int i = 0; position < 0 && i < table.header().size(); i++) {
      position = amounts.contains(Names.key(table.header().get(i))) || isIndex(table, i) ? -1 : i;
    }
    if (position < 0) {
      throw new InputException(
          "%s has no column for the lines' names, only %s. Add one headed 'name'."
              .formatted(table.file(), Names.list(table.header())));
    }
    return new NameColumn(table, position);
  }

  /** Whether a column is the unnamed row number that pandas writes from 0, and R from 1. */
  private static boolean isIndex(CsvTable table, int column) {
    List<String> cells = table.rows().stream().map(row -> row.cells().get(column)).toList();
    int first = cells.get(0).equals("0") ? 0 : 1;
    return table.header().get(column).isEmpty()
        && IntStream.range(0, cells.size())
            .allMatch(row -> cells.get(row).equals(String.valueOf(first + row)));
  }

  String name(CsvRow row) {
    String name = SpreadsheetText.unguard(row.cells().get(position));
    if (name.isEmpty()) {
      throw table.error(row, position, "the line's name is missing. Name it, or remove the row.");
    }
    return name;
  }

  boolean isTotal(CsvRow row) {
    return TOTAL.matcher(Names.key(name(row))).matches();
  }

  InputException totalError(CsvRow row) {
    return table.error(
        row, position, Names.quote(name(row)) + " looks like a row of totals. Remove the row.");
  }
}
