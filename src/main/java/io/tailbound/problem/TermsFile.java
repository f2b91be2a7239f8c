package io.tailbound.problem;

import io.tailbound.input.Amounts;
import io.tailbound.input.CsvRow;
import io.tailbound.input.CsvTable;
import io.tailbound.input.Decoding;
import io.tailbound.input.Document;
import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The CSV file or workbook that {@code lines} may name: one row per line, with settings and labels.
 */
final class TermsFile {
  private final CsvTable table;
  private final NameColumn names;
  private final Map<String, Integer> settingColumns;
  private final List<String> warnings;

  private TermsFile(CsvTable table, Node mapping) {
    this.table = table;
    TermsHeadings headings = new TermsHeadings(table, mapping);
    names = headings.names();
    settingColumns = headings.settings();
    warnings = headings.warnings();
  }

  /**
   * Whether {@code lines} names a file. A line that is itself called "path" is not mistaken for
   * one, as its settings are a section.
   */
  static boolean isAt(Node lines) {
    return lines.isText() || (lines.isMap() && lines.section("path").isText());
  }

  /** Reads the file that {@code lines} names, alone or with a sheet and a mapping. */
  static TermsFile read(Node lines, FileAccess files) {
    boolean bare = lines.isText();
    Node settings = bare ? Document.parse("{}", "lines") : lines.allow("path", "sheet", "columns");
    String location = (bare ? lines : lines.get("path")).location(files);
    CsvTable table =
        CsvTable.read(
            files.read(location, Decoding.MAX_TABLE_BYTES), location, settings.text("sheet"));
    return new TermsFile(table, settings.section("columns"));
  }

  String file() {
    return table.file();
  }

  List<String> header() {
    return table.header();
  }

  /** The positions of the columns that hold neither the names nor a setting. */
  List<Integer> ownColumns() {
    return IntStream.range(0, table.header().size())
        .filter(column -> column != names.position() && !settingColumns.containsValue(column))
        .boxed()
        .toList();
  }

  List<String> warnings() {
    return warnings;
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
          } else if (setting.equals("max") && Amounts.isDash(cell)) {
            throw table.error(
                row, column, "a dash may mean 0 or no bound. Write 0, or leave the cell empty.");
          } else if (LineTerms.isNone(setting, cell)) {
            settings.put(setting, 0.0);
          } else if (!cell.isEmpty()) {
            double number =
                setting.equals("premium")
                    ? table.number(row, column, numbers)
                    : table.share(row, column, numbers);
            String fault = LineTerms.whyNot(setting, number);
            if (fault != null) {
              throw table.error(row, column, fault);
            }
            settings.put(setting, number);
          }
        });
    return settings;
  }
}
