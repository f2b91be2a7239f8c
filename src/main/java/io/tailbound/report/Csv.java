package io.tailbound.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import io.tailbound.input.SpreadsheetText;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A CSV file with one row for each T. Numbers are exact, and text never becomes a formula. */
final class Csv<T> {
  /** A spreadsheet may also split cells at ; | or a tab, so text that holds one is quoted. */
  private static final QuoteStrategy OTHER_DELIMITERS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int lineNo, int fieldIdx, String value) {
          return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0 || value.indexOf('|') >= 0;
        }
      };

  private final List<String> header = new ArrayList<>();
  private final List<Function<T, ? extends @Nullable Object>> columns = new ArrayList<>();

  Csv<T> column(String name, Function<T, ? extends @Nullable Object> value) {
    header.add(cell(name));
    columns.add(value);
    return this;
  }

  /** One column for each name. The prefix keeps a line named "capital" apart from that column. */
  Csv<T> columns(
      String prefix, List<String> names, BiFunction<T, Integer, ? extends @Nullable Object> value) {
    IntStream.range(0, names.size())
        .forEach(i -> column(prefix + names.get(i), row -> value.apply(row, i)));
    return this;
  }

  String write(List<T> rows) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(OTHER_DELIMITERS)
            .build(text)) {
      csv.writeRecord(header);
      String[] cells = new String[columns.size()];
      for (T row : rows) {
        Arrays.setAll(cells, column -> cell(columns.get(column).apply(row)));
        csv.writeRecord(cells);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double real) {
      return Digits.present(real) ? Decimals.exact(real) : "";
    } else if (value instanceof String text) {
      return SpreadsheetText.guard(text);
    } else if (value instanceof Enum<?> constant) {
      return Json.spelling(constant);
    }
    return value == null ? "" : value.toString();
  }
}
