package io.tailbound.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * Reads the Excel workbooks of one table. Each gives one sheet as CSV text, so that the rules of
 * CSV hold for it too. The limits on size are on all of them together.
 */
public final class Workbooks {
  /** The most that the workbooks may unpack to: 128 MB, which is about three million cells. */
  public static final int MAX_BYTES = 128 << 20;

  /** The most cells, with the empty ones in filled rows, which take no room in the file. */
  private static final long MAX_CELLS = 5_000_000;

  /** A sheet shows whether it is a table within so many rows. */
  private static final int FIRST_ROWS = 100;

  /** How a program that computes no formulas asks Excel to do so on opening. */
  private static final Pattern ASKS_FOR_VALUES = Pattern.compile("fullCalcOnLoad=\"(1|true)\"");

  private final @Nullable String wanted;
  private long bytesLeft = MAX_BYTES;
  private long cellsLeft = MAX_CELLS;

  /** Without the name of a sheet, each workbook must have just one that holds a table. */
  public Workbooks(@Nullable String sheet) {
    wanted = sheet;
  }

  /** Whether a file that starts with these bytes is a workbook, or another zip archive. */
  public static boolean isZip(byte[] start) {
    return start.length >= 4 && ReadableWorkbook.isOOXMLZipHeader(start);
  }

  /** The sheet's text, with commas between cells and one line for each row. */
  public String text(byte[] bytes, String file) {
    if (!isZip(bytes)) {
      throw new InputException(
          file
              + " is not an .xlsx workbook. If it has a password or an older format, save it again as a plain .xlsx.");
    }
    try {
      boolean uncomputed = unpack(bytes, file);
      try (ReadableWorkbook book =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
        return text(sheet(book, file), uncomputed, file);
      }
    } catch (InputException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException e) { // The library fails in many ways on damaged XML.
      throw new InputException(
          file + " is cut short, corrupt or not an Excel workbook. Save it again as .xlsx.", e);
    }
  }

  /**
   * Checks the size and the checksum of each part before any XML is parsed.
   *
   * @return whether the workbook asks for its formulas to be computed
   */
  @SuppressWarnings("deprecation") // The library of Spark 3.5 has no other way to open an archive.
  private boolean unpack(byte[] bytes, String file) throws IOException {
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(bytes))) {
      boolean uncomputed = false;
      for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
        if (part.getSize() > bytesLeft) {
          throw tooLarge(file, "unpacks to more than 128 MB");
        }
        bytesLeft -= part.getSize();
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(part), new CRC32())) {
          byte[] content = in.readNBytes((int) part.getSize() + 1);
          if (content.length != part.getSize() || in.getChecksum().getValue() != part.getCrc()) {
            throw new IOException(part.getName() + " does not match its checksum");
          }
          uncomputed |=
              part.getName().endsWith("workbook.xml")
                  && ASKS_FOR_VALUES.matcher(new String(content, UTF_8)).find();
        }
      }
      return uncomputed;
    }
  }

  private Sheet sheet(ReadableWorkbook book, String file) throws IOException {
    List<Sheet> all = book.getSheets().toList();
    if (wanted != null) {
      return all.get(
          Names.of(names(all))
              .require(wanted, "sheet", why -> new InputException(file + ": " + why)));
    }
    List<Sheet> shown =
        all.stream().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    List<Sheet> tables = new ArrayList<>();
    for (Sheet sheet : shown) {
      if (holdsTable(sheet)) {
        tables.add(sheet);
      }
    }
    List<Sheet> choices = tables.isEmpty() ? shown : tables;
    if (choices.size() != 1) {
      throw new InputException(
          "%s has the sheets %s. Name one with the key sheet, beside path, or for init with --sheet."
              .formatted(file, Names.list(names(all))));
    }
    return choices.get(0);
  }

  /** A cover or a sheet of notes has no amount below another row. */
  private static boolean holdsTable(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      SheetCells cells = new SheetCells(sheet.getName());
      return rows.map(cells::of)
          .filter(row -> !row.isEmpty())
          .limit(FIRST_ROWS)
          .skip(1)
          .anyMatch(
              row ->
                  row.stream()
                      .anyMatch(cell -> Amounts.isAmount(cell) || SheetCells.isFault(cell)));
    }
  }

  private String text(Sheet sheet, boolean uncomputed, String file) throws IOException {
    SheetCells cells = new SheetCells(sheet.getName());
    List<CsvRow> rows = new ArrayList<>();
    int width = 0;
    try (Stream<Row> stored = sheet.openStream()) {
      for (Iterator<Row> next = stored.iterator(); next.hasNext(); ) {
        Row row = next.next();
        List<String> filled = cells.of(row);
        if (!filled.isEmpty()) {
          rows.add(new CsvRow(Math.min(row.getRowNum(), SheetCells.MAX_ROWS), filled));
          width = Math.max(width, filled.size());
        }
        if ((long) width * rows.size() > cellsLeft) {
          throw tooLarge(file, "spans more than " + Numbers.count(MAX_CELLS) + " cells");
        }
      }
    }
    cellsLeft -= (long) width * rows.size();
    if (uncomputed) {
      cells.requireComputed(file);
    }
    return text(rows, width, file);
  }

  /** Empty columns to the left of the table are dropped, and each row keeps its number. */
  private static String text(List<CsvRow> rows, int width, String file) {
    int margin =
        rows.stream()
            .mapToInt(row -> (int) row.cells().stream().takeWhile(String::isEmpty).count())
            .min()
            .orElse(0);
    StringBuilder text = new StringBuilder();
    int line = 1;
    for (CsvRow row : rows) {
      for (; line < row.line(); line++) {
        text.append('\n');
      }
      for (int column = margin; column < width; column++) {
        String cell = column < row.width() ? row.cells().get(column) : "";
        boolean plain = cell.indexOf(',') < 0 && cell.indexOf('"') < 0;
        text.append(plain ? cell : '"' + cell.replace("\"", "\"\"") + '"')
            .append(column + 1 < width ? ',' : '\n');
        // A workbook stores a repeated text once, so the size of its parts does not bound this.
        if (text.length() > MAX_BYTES) {
          throw tooLarge(file, "unpacks to more than 128 MB");
        }
      }
      line++;
    }
    return text.toString();
  }

  private static List<String> names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::getName).toList();
  }

  private static InputException tooLarge(String file, String how) {
    return new InputException(
        "%s: the table %s, the most that is read from workbooks. Save it as CSV or Parquet."
            .formatted(file, how));
  }
}
