package io.tailbound.problem;

import io.tailbound.input.CsvRow;
import io.tailbound.input.CsvTable;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The CSV file that {@code lines} may name: one row per line, with settings and labels. */
final class TermsFile {
  private static final Pattern BRACKETED = Pattern.compile("[(\\[].*");

  private final CsvTable table;
  private final NameColumn names;
  private final Map<String, Integer> settingColumns = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  TermsFile(CsvTable table) {
    this.table = table;
    this.names = NameColumn.of(table, LineTerms.SETTINGS);
    Names header = Names.of(table.header());
    for (String setting : LineTerms.SETTINGS) {
      if (header.find(setting) >= 0) {
        settingColumns.put(setting, header.find(setting));
      }
    }
    for (int column = 0; column < table.header().size(); column++) {
      if (column != names.position() && !settingColumns.containsValue(column)) {
        checkOwnColumn(column);
      }
    }
  }

  String file() {
    return table.file();
  }

  List<String> header() {
    return table.header();
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  List<LineTerms> terms() {
    Numbers numbers = table.numbersIn(List.copyOf(settingColumns.values()));
    Map<String, CsvRow> seen = new HashMap<>();
    List<LineTerms> terms = new ArrayList<>();
    for (CsvRow row : table.rows()) {
      String name = names.name(row);
      CsvRow earlier = seen.put(name, row);
      if (earlier != null) {
        throw new InputException(
            "%s: the line %s is already in row %s. Keep one."
                .formatted(table.place(row), Names.quote(name), earlier.line()));
      }
      terms.add(new LineTerms(name, table.place(row), settings(row, numbers), row.cells()));
    }
    // A row of totals is refused. Besides being no line, it would name a "Total" column of the
    // scenarios as a line, and so turn off the check that refuses such a column.
    CsvRow last = table.rows().get(table.rows().size() - 1);
    if (terms.size() > 1 && names.isTotal(last)) {
      throw names.totalError(last);
    }
    return terms;
  }

  private Map<String, Double> settings(CsvRow row, Numbers numbers) {
    Map<String, Double> settings = new HashMap<>();
    settingColumns.forEach(
        (setting, column) -> {
          String cell = row.cells().get(column);
          if (setting.equals("min") && Side.MIN.isOpen(cell)) {
            settings.put(setting, Side.MIN.open());
          } else if (setting.equals("max") && Side.MAX.isOpen(cell)) {
            settings.put(setting, Side.MAX.open());
          } else if (!cell.isEmpty()) {
            settings.put(setting, table.number(row, column, numbers));
          }
        });
    return settings;
  }

  private static boolean isSlipFor(String setting, String heading) {
    return heading.equals(setting + "imum")
        || (heading.startsWith(setting.substring(0, 1))
            && heading.length() <= setting.length() + 1
            && Names.of(List.of(setting)).nearest(heading) != null);
  }

  /**
   * Refuses or warns of a column of numbers whose heading resembles a setting. Otherwise a misspelt
   * setting would be taken for one of the user's own columns, and silently ignored.
   */
  private void checkOwnColumn(int column) {
    if (table.rows().stream().noneMatch(row -> Numbers.isNumber(row.cells().get(column)))) {
      return;
    }
    String heading = table.header().get(column);
    String key = Names.key(heading);
    String bare = Names.trim(BRACKETED.matcher(key).replaceFirst(""));
    for (String setting : LineTerms.SETTINGS) {
      if (settingColumns.containsKey(setting)) {
        continue;
      }
      if (isSlipFor(setting, bare)) {
        throw new InputException(
            "%s: the column %s looks like the setting '%s'. Name it so, or add an empty column '%s'."
                .formatted(file(), Names.quote(heading), setting, setting));
      }
      if (List.of(key.replace("imum", "").split("\\P{L}+", -1)).contains(setting)) {
        warnings.add(
            "%s: the column %s is not read as '%s'. If it should be, name it so."
                .formatted(file(), Names.quote(heading), setting));
      }
    }
  }
}
