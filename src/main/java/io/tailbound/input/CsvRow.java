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
 * One row of a CSV file.
 *
 * @param line the line of the file that it starts on, from 1
 * @param cells without their padding
 */
public record CsvRow(int line, List<String> cells) {
  /** Parses the text up to the given number of rows. Empty rows are dropped, and do not count. */
  static List<CsvRow> parse(String text, char delimiter, int most, String file) {
    List<CsvRow> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text)) {
      Iterator<CsvRecord> records = reader.iterator();
      while (rows.size() < most && records.hasNext()) {
        CsvRecord next = records.next();
        List<String> cells = next.getFields().stream().map(Names::trim).toList();
        if (!cells.stream().allMatch(String::isEmpty)) {
          rows.add(new CsvRow((int) next.getStartingLineNumber(), cells));
        }
      }
    } catch (CsvParseException | IOException | UncheckedIOException e) {
      int line = rows.isEmpty() ? 1 : rows.get(rows.size() - 1).line() + 1;
      throw new InputException(
          "%s is not valid CSV from line %s. Look for a stray quote or an overlong row."
              .formatted(file, line),
          e);
    }
    return rows;
  }

  int width() {
    return cells.size();
  }

  int filled() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  int numbers() {
    return (int) cells.stream().filter(Numbers::isNumber).count();
  }
}
