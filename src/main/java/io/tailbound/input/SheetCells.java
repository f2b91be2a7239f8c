package io.tailbound.input;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/**
 * Spells the cells of one sheet of a workbook as text. A cell with no value, such as #DIV/0!, gets
 * a text that names it, and is refused only where its row and column are used.
 */
public final class SheetCells {
  /** The most rows that Excel allows. */
  static final int MAX_ROWS = 1 << 20;

  private static final Pattern ERROR = Pattern.compile("#[A-Z][A-Z0-9/_]*[!?]?");
  private static final Pattern FAULT = Pattern.compile("#.* in cell [A-Z]+\\d+ of sheet .*");
  private static final String NO_VALUE = "#formula with no stored value";

  /** The parts of a number format that show no figure: text, colours, conditions and padding. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*\\]|[\\\\_*].");

  private static final Pattern DATE_PARTS = Pattern.compile("(?i)[dmyh]");

  /** The built-in formats of dates and times, which a workbook does not spell out. */
  private static final Pattern DATE_FORMAT_IDS =
      Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");

  /** The serial number of the year 10000. */
  private static final double LAST_DATE = 2_958_466;

  private final String sheet;
  private final Map<Integer, Boolean> dateFormats = new HashMap<>();
  private final Map<Integer, String> currencies = new HashMap<>();
  private @Nullable String firstFormula;
  private boolean anyComputed;

  SheetCells(String sheet) {
    this.sheet = sheet;
  }

  /** Whether the text stands for an error cell, or a formula with no value. */
  public static boolean isFault(String cell) {
    return cell.startsWith("#") && FAULT.matcher(cell).matches();
  }

  /** What is wrong with such a cell, and the way out. */
  public static String explain(String fault) {
    return fault.startsWith(NO_VALUE)
        ? "there is a " + fault.substring(1) + ". Open the workbook in a spreadsheet, and save it."
        : "there is the error " + fault + ". Mend the cell.";
  }

  /** A row's cells, up to the last that holds something. */
  List<String> of(Row row) {
    int end = row.getCellCount();
    while (end > 0 && (row.getCell(end - 1) == null || text(row.getCell(end - 1)).isEmpty())) {
      end--;
    }
    return row.stream().limit(end).map(cell -> cell == null ? "" : text(cell)).toList();
  }

  /** Refuses formulas that all store 0, as those do that a program wrote and never computed. */
  void requireComputed(String file) {
    if (firstFormula != null && !anyComputed) {
      throw new InputException(file + ": " + explain(firstFormula));
    }
  }

  private String text(Cell cell) {
    Object value = cell.getValue();
    String raw = Objects.toString(cell.getRawValue(), "");
    boolean formula = cell.getFormula() != null;
    if (formula && !raw.isEmpty()) {
      firstFormula = firstFormula == null ? fault(NO_VALUE, cell) : firstFormula;
      anyComputed |= !raw.equals("0");
    }
    if (value instanceof BigDecimal number) {
      return isDate(cell) && number.signum() >= 0 && number.doubleValue() < LAST_DATE
          ? date(cell.asDate())
          : currency(cell) + number(number.doubleValue());
    }
    if (cell.getType() == CellType.ERROR || (formula && ERROR.matcher(raw).matches())) {
      return fault(raw.startsWith("#") ? raw : "#" + raw, cell);
    }
    if (formula && value == null) {
      return fault(NO_VALUE, cell);
    }
    return Names.trim(Objects.toString(value, "")).replaceAll("\\R", " ");
  }

  private String fault(String what, Cell cell) {
    return "%s in cell %s of sheet %s".formatted(what, cell.getAddress(), Names.quote(sheet));
  }

  /** Three decimals could be read as thousands, so they get a fourth. */
  private static String number(double number) {
    String text = Numbers.show(number);
    return text.length() > 4 && text.charAt(text.length() - 4) == '.' && text.indexOf('E') < 0
        ? text + "0"
        : text;
  }

  /**
   * The currency that a cell's format shows, so that two of them are refused as they are in CSV.
   */
  private String currency(Cell cell) {
    Integer id = cell.getDataFormatId();
    return id == null
        ? ""
        : currencies.computeIfAbsent(
            id,
            first -> Amounts.currencyIn(shown(Objects.toString(cell.getDataFormatString(), ""))));
  }

  /** In a format, "_x" only leaves room for x, and "[$" opens a currency or a locale. */
  private static String shown(String format) {
    return format.replaceAll("_.|\\[\\$", "");
  }

  private static String date(LocalDateTime time) {
    return time.toString().replaceFirst("T00:00$", "");
  }

  private boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    return id != null
        && dateFormats.computeIfAbsent(
            id,
            first -> {
              String format = Objects.toString(cell.getDataFormatString(), "");
              String figures = LITERALS.matcher(format).replaceAll("");
              return DATE_FORMAT_IDS.matcher(id.toString()).matches()
                  || (DATE_PARTS.matcher(figures).find()
                      && !figures.matches(".*(#|0\\.0|(?i:general)).*"));
            });
  }
}
