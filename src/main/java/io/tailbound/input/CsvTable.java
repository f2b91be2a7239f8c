package io.tailbound.input;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A small CSV file or sheet, read whole: a header, and rows as wide as it. */
public final class CsvTable {
  private static final int MAX_ROWS = 1_000_000;

  /** Matches "Share (%)", but not "100% limit". */
  private static final Pattern IN_PERCENT =
      Pattern.compile("(?i)(?<![\\d\\h])\\h*%|(?<!\\p{L})(?:pct|percent(?:age)?)(?!\\p{L})");

  private static final double LARGEST_PLAIN_SHARE = 2;

  private final String file;
  private final CsvDialect dialect;
  private final List<CsvRow> rows;

  private CsvTable(String file, CsvDialect dialect, List<CsvRow> rows) {
    this.file = file;
    this.dialect = dialect;
    this.rows = rows;
  }

  /**
   * Reads a CSV file or a workbook.
   *
   * @param sheet the workbook's sheet; null to take the one that holds a table
   */
  public static CsvTable read(byte[] bytes, String file, @Nullable String sheet) {
    if (sheet == null && !Workbooks.isZip(bytes)) {
      return parse(Decoding.text(bytes, file), file);
    }
    String text = new Workbooks(sheet).text(bytes, file);
    return parse(text, CsvDialect.of(text, ',', null, file), file);
  }

  /** Reads a table, and refuses ragged rows and repeated column names. */
  public static CsvTable parse(String text, String file) {
    return parse(text, CsvDialect.sniff(text, true, null, file), file);
  }

  private static CsvTable parse(String text, CsvDialect dialect, String file) {
    CsvRecords all = CsvRecords.of(text, dialect.delimiter(), MAX_ROWS);
    if (all.brokenAt() > 0) {
      throw new InputException(
          all.rows().stream().filter(row -> !row.isBlank()).count() == MAX_ROWS - 1
              ? file + " has too many rows for a table of lines. Check that it is the right file."
              : file
                  + ", row "
                  + all.brokenAt()
                  + ": a quote is never closed. Close or remove it.");
    }
    List<CsvRow> rows =
        all.filledRows(file).stream().filter(row -> row.line() > dialect.skipLines() + 1).toList();
    CsvTable table = new CsvTable(file, dialect, rows);
    table.requireDistinctColumns();
    rows.forEach(table::requireWidth);
    rows.forEach(table::requireValues);
    return table;
  }

  public String file() {
    return file;
  }

  public List<String> header() {
    return dialect.header();
  }

  /** The rows under the header, without the empty ones. */
  public List<CsvRow> rows() {
    return rows;
  }

  /**
   * Infers the decimal mark from the given columns of amounts. Other columns are ignored, since a
   * label such as 1.2 says nothing about the mark. Amounts in several currencies are refused.
   */
  public Numbers numbersIn(List<Integer> columns) {
    List<String> cells = new ArrayList<>();
    rows.forEach(row -> columns.forEach(column -> cells.add(row.cells().get(column))));
    String currency = Amounts.firstCurrency(cells.stream());
    for (int i = 0; i < cells.size(); i++) {
      String foreign =
          Amounts.isAmount(cells.get(i)) ? Amounts.whyForeign(cells.get(i), currency) : null;
      if (foreign != null) {
        throw error(rows.get(i / columns.size()), columns.get(i % columns.size()), foreign);
      }
    }
    return Numbers.shownBy(cells, dialect.delimiter() == ',' ? Numbers.PLAIN : Numbers.UNKNOWN);
  }

  /** The finite number in a cell. */
  public double number(CsvRow row, int column, Numbers numbers) {
    String cell = Amounts.bare(row.cells().get(column));
    double number = numbers.read(cell);
    if (Double.isNaN(number)) {
      String wayOut =
          Numbers.isAmbiguous(cell)
              ? "Write it without a thousands separator, or with one more decimal."
              : "Correct the cell.";
      throw error(row, column, numbers.whyNot(cell) + ". " + wayOut);
    }
    return number;
  }

  /**
   * The same for a share, where 25 under a heading in percent would be read as 2,500%. A workbook
   * holds 120% as 1.2, so a number that small is let through.
   */
  public double share(CsvRow row, int column, Numbers numbers) {
    double share = number(row, column, numbers);
    if (Math.abs(share) > LARGEST_PLAIN_SHARE
        && !row.cells().get(column).contains("%")
        && IN_PERCENT.matcher(header().get(column)).find()) {
      throw error(
          row,
          column,
          "the heading says percent, but the cell has no % sign. Write 25% or 0.25, or change the heading.");
    }
    return share;
  }

  /** Where a row stands, for a message. */
  public String place(CsvRow row) {
    return file + ", row " + row.line();
  }

  public InputException error(CsvRow row, int column, String reason) {
    return new InputException(
        place(row) + ", column " + Names.quote(header().get(column)) + ": " + reason);
  }

  private void requireValues(CsvRow row) {
    for (int column = 0; column < row.width(); column++) {
      if (SheetCells.isFault(row.cells().get(column))) {
        throw error(row, column, SheetCells.explain(row.cells().get(column)));
      }
    }
  }

  private void requireDistinctColumns() {
    Set<String> seen = new HashSet<>();
    for (String name : header()) {
      if (!name.isEmpty() && !seen.add(Names.key(name))) {
        throw new InputException(
            file + ": two columns are named " + Names.quote(name) + ". Rename or remove one.");
      }
    }
  }

  /**
   * Refuses a row of another width than the header. That includes an extra cell that is empty,
   * since a decimal comma may have split a number and shifted every later cell.
   */
  private void requireWidth(CsvRow row) {
    if (row.width() != header().size()) {
      throw new InputException(
          "%s: the header has %s cells, and this row has %s. Look for a lost cell or a stray delimiter."
              .formatted(place(row), header().size(), row.width()));
    }
  }
}
