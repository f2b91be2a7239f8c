package io.tailbound.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Writes the cells of one sheet. Numbers are exact, and text never becomes a formula or a number.
 */
final class SheetXml<T> {
  /** The cell formats are in the order of {@link Format}. The numbers are Excel's built-in ones. */
  static final String STYLES =
      "<styleSheet xmlns='"
          + Xlsx.MAIN
          + "'>"
          + "<fonts count='2'><font><sz val='11'/><name val='Calibri'/></font>"
          + "<font><b/><sz val='11'/><name val='Calibri'/></font></fonts>"
          + "<fills count='2'><fill><patternFill patternType='none'/></fill>"
          + "<fill><patternFill patternType='gray125'/></fill></fills>"
          + "<borders count='1'><border><left/><right/><top/><bottom/><diagonal/></border></borders>"
          + "<cellStyleXfs count='1'><xf numFmtId='0' fontId='0' fillId='0' borderId='0'/></cellStyleXfs>"
          + "<cellXfs count='5'>"
          + format(0, 0)
          + format(49, 1)
          + format(49, 0)
          + format(3, 0)
          + format(10, 0)
          + "</cellXfs>"
          + "<cellStyles count='1'><cellStyle name='Normal' xfId='0' builtinId='0'/></cellStyles></styleSheet>";

  private enum Format {
    GENERAL(0),
    HEADING(1),
    TEXT(2),
    THOUSANDS(3),
    PERCENT(4);

    private final int position;

    Format(int position) {
      this.position = position;
    }
  }

  /** Excel calls a workbook damaged if a cell has more characters. */
  private static final int LONGEST_TEXT = 32_767;

  /** From this size on, a number is shown whole, with its thousands grouped. */
  private static final double GROUPED = 1000;

  private static final int NARROWEST = 14;
  private static final int WIDEST = 60;
  private static final int ROWS_MEASURED = 100;
  private static final int PIECE = 1 << 16;

  private final Sheet<T> sheet;
  private final StringBuilder xml = new StringBuilder();

  private SheetXml(Sheet<T> sheet) {
    this.sheet = sheet;
  }

  static <T> void write(Sheet<T> sheet, OutputStream out) throws IOException {
    new SheetXml<>(sheet).writeTo(out);
  }

  private void writeTo(OutputStream out) throws IOException {
    List<Sheet.Column<T>> columns = sheet.columns();
    String[] letters = new String[columns.size()];
    Arrays.setAll(letters, SheetXml::letters);
    String range = "A1:" + letters[letters.length - 1] + (sheet.rows().size() + 1);
    head(range);
    for (int row = 0; row <= sheet.rows().size(); row++) {
      xml.append("<row r=\"").append(row + 1).append("\">");
      for (int c = 0; c < letters.length; c++) {
        Sheet.Column<T> column = columns.get(c);
        if (row == 0) {
          text(letters[c], 1, column.heading(), Format.HEADING);
        } else {
          cell(
              letters[c], row + 1, column.value().apply(sheet.rows().get(row - 1)), column.share());
        }
      }
      xml.append("</row>");
      if (xml.length() > PIECE) {
        out.write(xml.toString().getBytes(UTF_8));
        xml.setLength(0);
      }
    }
    xml.append("</sheetData></worksheet>");
    out.write(xml.toString().getBytes(UTF_8));
  }

  /**
   * The headings and the first column stay in view, and each column is about as wide as its text.
   */
  private void head(String range) {
    StringBuilder widths = new StringBuilder();
    for (int c = 0; c < sheet.columns().size(); c++) {
      Sheet.Column<T> column = sheet.columns().get(c);
      int width = Math.max(NARROWEST, column.heading().length());
      for (T row : sheet.rows().subList(0, Math.min(sheet.rows().size(), ROWS_MEASURED))) {
        if (column.value().apply(row) instanceof String text) {
          width = Math.max(width, text.length());
        }
      }
      widths.append(
          "<col min='"
              + (c + 1)
              + "' max='"
              + (c + 1)
              + "' width='"
              + (Math.min(width, WIDEST) + 2)
              + "' customWidth='1'/>");
    }
    xml.append(
        Xlsx.quoted(
            "<worksheet xmlns='"
                + Xlsx.MAIN
                + "'><dimension ref='"
                + range
                + "'/><sheetViews><sheetView workbookViewId='0'>"
                + "<pane xSplit='1' ySplit='1' topLeftCell='B2' activePane='bottomRight' state='frozen'/>"
                + "</sheetView></sheetViews><cols>"
                + widths
                + "</cols><sheetData>"));
  }

  private void cell(String column, int row, @Nullable Object value, boolean share) {
    if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      double real = number.doubleValue();
      open(
          column,
          row,
          share ? Format.PERCENT : Math.abs(real) >= GROUPED ? Format.THOUSANDS : Format.GENERAL);
      xml.append("\"><v>")
          .append(real == (int) real ? Integer.toString((int) real) : Decimals.exact(real))
          .append("</v></c>");
    } else if (value instanceof Boolean flag) {
      open(column, row, Format.GENERAL);
      xml.append("\" t=\"b\"><v>").append(flag ? '1' : '0').append("</v></c>");
    } else if (value instanceof Enum<?> constant) {
      text(column, row, Json.spelling(constant), Format.TEXT);
    } else if (value instanceof String text && !text.isEmpty()) {
      text(column, row, text, Format.TEXT);
    }
  }

  /** Starts a cell, and leaves its last attribute's quote open. */
  private void open(String column, int row, Format format) {
    xml.append("<c r=\"").append(column).append(row);
    if (format != Format.GENERAL) {
      xml.append("\" s=\"").append(format.position);
    }
  }

  private void text(String column, int row, String text, Format format) {
    open(column, row, format);
    xml.append("\" t=\"inlineStr\"><is><t xml:space=\"preserve\">");
    for (int at = 0; at < Math.min(text.length(), LONGEST_TEXT); at++) {
      char c = text.charAt(at);
      if (c == '<' || c == '>' || c == '&' || c == '\r') {
        xml.append("&#").append((int) c).append(';');
      } else if ((c < ' ' && c != '\n' && c != '\t')
          || c >= 0xFFFE
          || (c == '_' && isEscape(text, at))) {
        xml.append(String.format(Locale.ROOT, "_x%04X_", (int) c));
      } else {
        xml.append(c);
      }
    }
    xml.append("</t></is></c>");
  }

  /**
   * A spreadsheet reads _x001B_ as the character that XML cannot hold, so such text is escaped too.
   */
  private static boolean isEscape(String text, int at) {
    return text.startsWith("_x", at) && text.substring(at).matches("(?s)_x\\p{XDigit}{4}_.*");
  }

  /** A, B and so on to Z, then AA. */
  private static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  private static String format(int number, int font) {
    return "<xf numFmtId='"
        + number
        + "' fontId='"
        + font
        + "' fillId='0' borderId='0' xfId='0' applyNumberFormat='1' applyFont='1'/>";
  }
}
