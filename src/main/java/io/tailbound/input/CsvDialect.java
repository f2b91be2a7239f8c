package io.tailbound.input;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a CSV file is written, as its first rows show.
 *
 * @param skipLines the number of lines above the header: titles, notes and empty lines
 * @param header the column names, cleaned; a column may have an empty one
 * @param shortHeader whether the file omits the first of those, as R does above its row names
 */
public record CsvDialect(
    char delimiter, int skipLines, List<String> header, boolean shortHeader, Numbers numbers)
    implements Serializable {
  /** The first of these wins a tie. The comma comes late, as it also occurs in numbers. */
  private static final String DELIMITERS = "\t;,|";

  private static final Pattern EXCEL_HINT = Pattern.compile("\"?sep=([^\"\\r\\n])\"?[\\r\\n]");

  /** The header of R's write.table, whose delimiter is a space unless it is given another. */
  private static final Pattern SPACED_NAMES =
      Pattern.compile("\"[^\"\\r\\n]*+\"(?:(?: \"[^\"\\r\\n]*+\")++\\R|\\R\"1\" )");

  private static final int ROWS_FOR_LAYOUT = 100;
  private static final int ROWS_FOR_NUMBERS = 100_000;
  private static final int MOST_TITLE_ROWS = 30;

  public CsvDialect {
    header = List.copyOf(header);
  }

  /**
   * Finds the delimiter, the header and the decimal mark.
   *
   * @param head the decoded start of the file
   * @param whole false if the file goes on, so that the last line may be cut short
   * @param decimal "." or "," where the user has said which is the decimal mark
   */
  public static CsvDialect sniff(
      String head, boolean whole, @Nullable String decimal, String file) {
    int lastLineEnd = Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r'));
    String text = whole || lastLineEnd < 0 ? head : head.substring(0, lastLineEnd + 1);
    Matcher hint = EXCEL_HINT.matcher(text);
    boolean hinted = hint.lookingAt();
    text = hinted ? text.substring(hint.end() - 1) : text;
    return of(text, hinted ? hint.group(1).charAt(0) : delimiter(text, file), decimal, file);
  }

  /** The same for whole rows whose delimiter is known. */
  public static CsvDialect of(String text, char delimiter, @Nullable String decimal, String file) {
    List<CsvRow> rows = CsvRecords.first(text, delimiter, ROWS_FOR_NUMBERS).filledRows(file);
    if (rows.isEmpty()) {
      throw new InputException(file + " is empty. It needs a header and at least one row.");
    }
    int position = headerPosition(rows.subList(0, Math.min(rows.size(), ROWS_FOR_LAYOUT)));
    CsvRow header = rows.get(position);
    requireNames(header, file);
    List<CsvRow> below = rows.subList(position + 1, rows.size());
    boolean shortHeader = haveRowNames(below, header.width(), text);
    Stream<String> names =
        Stream.concat(shortHeader ? Stream.of("") : Stream.empty(), header.cells().stream());
    return new CsvDialect(
        delimiter,
        header.line() - 1,
        names.map(Names::clean).toList(),
        shortHeader,
        numbers(below, delimiter, decimal));
  }

  /**
   * Whether each row starts with a name of its own, beyond the header's width. The names must be
   * quoted or count the rows, since a header that has lost its last name is as short.
   */
  private static boolean haveRowNames(List<CsvRow> all, int names, String text) {
    List<CsvRow> rows = all.subList(0, Math.min(all.size(), ROWS_FOR_LAYOUT));
    if (rows.size() < 2
        || rows.stream().anyMatch(row -> row.width() != names + 1)
        || rows.stream().allMatch(row -> row.cells().get(names).isEmpty())) {
      return false;
    }
    List<String> first = rows.stream().map(row -> row.cells().get(0)).toList();
    boolean quoted =
        text.lines()
            .skip(rows.get(0).line() - 1L)
            .limit(1)
            .anyMatch(line -> line.startsWith("\"") && !line.endsWith("\""));
    return countFromOne(first) || (quoted && Set.copyOf(first).size() == first.size());
  }

  /** Whether the cells are 1, 2, 3 and so on. */
  public static boolean countFromOne(List<String> cells) {
    return IntStream.range(0, cells.size())
        .allMatch(i -> cells.get(i).equals(String.valueOf(i + 1)));
  }

  private static Numbers numbers(List<CsvRow> rows, char delimiter, @Nullable String decimal) {
    if (decimal != null) {
      return decimal.equals(",") ? Numbers.COMMA : Numbers.POINT;
    }
    return Numbers.shownBy(
        rows.stream().flatMap(row -> row.cells().stream()).toList(),
        delimiter == ',' ? Numbers.PLAIN : Numbers.UNKNOWN);
  }

  private static char delimiter(String text, String file) {
    if (SPACED_NAMES.matcher(text).lookingAt()) {
      return ' ';
    }
    char best = ',';
    double bestFit = 0;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      double fit = fit(text, DELIMITERS.charAt(i), file);
      if (fit > bestFit) {
        best = DELIMITERS.charAt(i);
        bestFit = fit;
      }
    }
    return best == ',' && isOneColumnWithCommas(text) ? ';' : best;
  }

  /** Adds the share of rows of the usual width to the share of cells that are numbers. */
  private static double fit(String text, char delimiter, String file) {
    List<CsvRow> rows;
    try {
      rows = CsvRecords.first(text, delimiter, ROWS_FOR_LAYOUT).filledRows(file);
    } catch (InputException quotesDoNotFit) {
      return 0;
    }
    int width = usualWidth(rows);
    if (width < 2) {
      return 0;
    }
    List<CsvRow> usual = rows.stream().filter(row -> row.width() == width).toList();
    double numbers = usual.stream().mapToInt(CsvRow::numbers).sum();
    return (double) usual.size() / rows.size() + numbers / (usual.size() * width);
  }

  /** Whether the file is one name above numbers such as 1,5, whose commas are decimal marks. */
  private static boolean isOneColumnWithCommas(String text) {
    List<String> lines = text.lines().filter(s -> !s.isBlank()).limit(ROWS_FOR_LAYOUT).toList();
    return lines.size() > 1
        && !lines.get(0).contains(",")
        && lines.stream().skip(1).anyMatch(line -> line.contains(","))
        && lines.stream().skip(1).noneMatch(line -> Double.isNaN(Numbers.COMMA.read(line)));
  }

  /** The commonest number of cells in a row. The first rows are skipped, as they may be titles. */
  private static int usualWidth(List<CsvRow> rows) {
    return rows.stream()
        .skip(Math.min(MOST_TITLE_ROWS, Math.max(0, rows.size() - 3) / 2))
        .collect(Collectors.groupingBy(CsvRow::width, Collectors.counting()))
        .entrySet()
        .stream()
        .max(
            Map.Entry.<Integer, Long>comparingByValue()
                .thenComparing(Map.Entry::getKey, Comparator.naturalOrder()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /**
   * Finds the header among any titles above it. It is the first row, unless a later one is plainly
   * the header. The test is cautious because skipping a real header would silently lose a row of
   * data, whereas taking a title for the header ends in an error.
   */
  private static int headerPosition(List<CsvRow> rows) {
    int width = usualWidth(rows);
    int header = 0;
    int fullest = 0;
    boolean anyNumber = false;
    for (int i = 1; i < Math.min(rows.size(), MOST_TITLE_ROWS); i++) {
      CsvRow above = rows.get(i - 1);
      CsvRow row = rows.get(i);
      if (isData(above, width) || isIndexedHeader(above, width)) {
        break;
      }
      fullest = Math.max(fullest, above.filled());
      anyNumber |= above.numbers() > 0;
      if (row.width() != width) {
        continue;
      }
      boolean afterGap = row.line() > above.line() + 1;
      boolean aboveNumbers = i + 1 < rows.size() && rows.get(i + 1).numbers() > 0;
      boolean isHeader =
          row.numbers() == 0
              ? namesColumns(row, fullest, afterGap && aboveNumbers && !anyNumber)
              : header == 0 && numbersColumns(row, fullest, afterGap);
      header = isHeader ? i : header;
    }
    return header;
  }

  /**
   * Whether a row with no numbers is a likelier header than every row above it.
   *
   * @param fullest the most filled cells in any row above
   * @param setApart whether it has an empty line and only text above it, and numbers below it
   */
  private static boolean namesColumns(CsvRow row, int fullest, boolean setApart) {
    return row.filled() > fullest
        || (row.filled() == fullest && (setApart || isIndexedHeader(row, 2)));
  }

  /** A row with numbers could be data, so it is the header only under what is plainly a title. */
  private static boolean numbersColumns(CsvRow row, int fullest, boolean afterGap) {
    return afterGap ? 2 * fullest <= row.filled() : fullest == 1 && row.filled() > 2;
  }

  private static boolean isData(CsvRow row, int width) {
    boolean mostlyFilled = row.width() == width && 2 * row.filled() > width;
    return mostlyFilled ? row.numbers() > 0 : row.numbers() > 1 && 2 * row.numbers() > row.filled();
  }

  /** A header as pandas and R write it, with no name over the row labels. */
  private static boolean isIndexedHeader(CsvRow row, int width) {
    return width > 1
        && row.width() == width
        && row.cells().get(0).isEmpty()
        && row.filled() == width - 1
        && row.numbers() == 0;
  }

  /**
   * Refuses a header that is really a row of data. Whole numbers are allowed, since names may be
   * account numbers, but fractions and negative numbers are not.
   */
  private static void requireNames(CsvRow header, String file) {
    for (String cell : header.cells()) {
      if (SheetCells.isFault(cell)) {
        throw new InputException(file + ": in the header, " + SheetCells.explain(cell));
      }
    }
    List<String> amounts =
        header.cells().stream()
            .filter(cell -> Numbers.isNumber(cell) && !cell.matches("[0-9_]+"))
            .toList();
    if (!amounts.isEmpty() && 2 * header.numbers() >= header.filled()) {
      throw new InputException(
          "%s, line %s: the header holds numbers such as %s. Add a first row that names the columns."
              .formatted(file, header.line(), Names.quote(amounts.get(0))));
    }
  }
}
