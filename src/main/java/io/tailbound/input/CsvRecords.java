package io.tailbound.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * CSV text, split into rows. Scenarios, terms and exposures are all split here. Empty rows are
 * kept, since in a table of one column they are empty cells.
 *
 * @param brokenAt the line on which a row with a stray or unclosed quote starts, or 0
 */
public record CsvRecords(List<CsvRow> rows, int brokenAt) {
  /** A last row that we add. FastCSV accepts an unclosed quote, which then swallows this row. */
  private static final String END = "\uffff";

  /** Splits text that ends at the end of a row. */
  public static CsvRecords of(String text, char delimiter) {
    return of(text, delimiter, Integer.MAX_VALUE);
  }

  /** The same, but text with so many filled rows is not read further, and counts as broken. */
  static CsvRecords of(String text, char delimiter, int most) {
    CsvRecords all = first(text + (text.endsWith("\n") ? "" : "\n") + END, delimiter, most);
    if (all.brokenAt > 0) {
      return all;
    }
    CsvRow last = all.rows.remove(all.rows.size() - 1);
    boolean closed = last.cells().equals(List.of(END)) && !endsInOpenQuote(text);
    return new CsvRecords(all.rows, closed ? 0 : last.line());
  }

  /** Splits text until so many rows hold something. It does not look for an unclosed quote. */
  static CsvRecords first(String text, char delimiter, int most) {
    List<CsvRow> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .skipEmptyLines(false)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text)) {
      Iterator<CsvRecord> records = reader.iterator();
      int filled = 0;
      while (filled < most && records.hasNext()) {
        CsvRecord next = records.next();
        List<String> cells = new ArrayList<>(next.getFields());
        cells.replaceAll(Names::trim);
        CsvRow row = new CsvRow((int) next.getStartingLineNumber(), cells);
        rows.add(row);
        filled += row.isBlank() ? 0 : 1;
      }
    } catch (CsvParseException | IOException | UncheckedIOException e) {
      return new CsvRecords(rows, rows.isEmpty() ? 1 : rows.get(rows.size() - 1).line() + 1);
    }
    return new CsvRecords(rows, 0);
  }

  /** The rows that hold something. Refuses text that could not be split to its end. */
  List<CsvRow> filledRows(String file) {
    if (brokenAt > 0) {
      throw new InputException(
          "%s is not valid CSV from line %s. Look for a stray quote or an overlong row."
              .formatted(file, brokenAt));
    }
    return rows.stream().filter(row -> !row.isBlank()).toList();
  }

  /** If the last line is a lone quote, its cell is trimmed to {@link #END} and looks closed. */
  private static boolean endsInOpenQuote(String text) {
    String rest = text.stripTrailing();
    return rest.substring(rest.lastIndexOf('\n') + 1).strip().equals("\"");
  }
}
