package io.tailbound.source;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.tailbound.input.CsvRow;
import io.tailbound.input.Names;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A stretch of CSV text, split into rows. Empty rows are kept, as they may be empty cells.
 *
 * @param brokenAt the line on which a row with a stray or unclosed quote starts, or 0
 */
record CsvRecords(List<CsvRow> rows, int brokenAt) {
  /** A last row that we add. FastCSV accepts an unclosed quote, which then swallows this row. */
  private static final String END = "\uffff";

  static CsvRecords of(String text, char delimiter) {
    List<CsvRow> rows = new ArrayList<>();
    int line = 0;
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .skipEmptyLines(false)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text + (text.endsWith("\n") ? "" : "\n") + END)) {
      for (CsvRecord next : reader) {
        line = (int) next.getStartingLineNumber();
        List<String> cells = new ArrayList<>(next.getFields());
        cells.replaceAll(Names::trim);
        rows.add(new CsvRow(line, cells));
      }
    } catch (CsvParseException | IOException | UncheckedIOException e) {
      return new CsvRecords(rows, line + 1);
    }
    CsvRow last = rows.remove(rows.size() - 1);
    boolean closed = last.cells().equals(List.of(END)) && !endsInOpenQuote(text);
    return new CsvRecords(rows, closed ? 0 : last.line());
  }

  static boolean isBlank(CsvRow row) {
    for (String cell : row.cells()) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** If the last line is a lone quote, its cell is trimmed to {@link #END} and looks closed. */
  private static boolean endsInOpenQuote(String text) {
    String rest = text.stripTrailing();
    return rest.substring(rest.lastIndexOf('\n') + 1).strip().equals("\"");
  }
}
