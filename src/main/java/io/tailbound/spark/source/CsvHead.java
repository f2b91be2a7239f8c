package io.tailbound.spark.source;

import static org.apache.spark.sql.functions.col;

import io.tailbound.input.Credentials;
import io.tailbound.input.CsvDialect;
import io.tailbound.input.CsvRow;
import io.tailbound.input.Decoding;
import io.tailbound.input.InputException;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.Sessions;
import io.tailbound.spark.SparkFiles.Entry;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.spark.sql.Row;

/**
 * The start of a CSV file, and how it is written.
 *
 * @param text whole lines from the start of the file
 * @param whole whether that is all of it
 * @param rows the rows of the text below the header
 */
record CsvHead(
    String text, boolean whole, Charset charset, CsvDialect dialect, List<List<String>> rows) {
  /** A file of up to this size, unpacked, is parsed on the driver. */
  static final int SMALL_FILE = 4 << 20;

  private static final int SAMPLE = 1 << 20;
  private static final int SAMPLED_LINES = 500;

  static CsvHead read(Entry file, ScenarioSource source, Reading reading) {
    String name = Credentials.hide(file.location());
    // A Connect server hands over whole files only, so the start of a large one is read as text.
    boolean remote = Sessions.isConnect(reading.spark()) && file.bytes() > SMALL_FILE;
    byte[] start = remote ? firstLines(file, reading) : firstBytes(file, name, reading);
    boolean whole = !remote && start.length <= SMALL_FILE;
    byte[] bytes = whole ? start : Arrays.copyOf(start, Math.min(start.length, SAMPLE));
    Decoding decoding =
        whole
            ? Decoding.sniffWhole(bytes, source.encoding(), name)
            : Decoding.sniff(bytes, source.encoding(), name);
    String decoded = decoding.decode(bytes, whole, name);
    String text = whole ? decoded : wholeRows(decoded);
    CsvDialect dialect = CsvDialect.sniff(text, true, source.decimal(), name);
    return new CsvHead(text, whole, decoding.charset(), dialect, rows(text, dialect));
  }

  /** The cells of a column, in the rows that have it. */
  List<String> cells(int position) {
    return rows.stream().filter(row -> position < row.size()).map(r -> r.get(position)).toList();
  }

  private static List<List<String>> rows(String text, CsvDialect dialect) {
    return CsvRecords.of(text, dialect.delimiter()).rows().stream()
        .filter(row -> row.line() > dialect.skipLines() && !CsvRecords.isBlank(row))
        .skip(1)
        .map(CsvRow::cells)
        .toList();
  }

  /** Cuts the text at its last line end outside quotes, or failing that at its last line end. */
  private static String wholeRows(String text) {
    int last = text.length();
    int lastUnquoted = 0;
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted ^= c == '"';
      if (c == '\n' || c == '\r') {
        last = i;
        lastUnquoted = quoted ? lastUnquoted : i;
      }
    }
    return text.substring(0, lastUnquoted > text.length() / 2 ? lastUnquoted : last);
  }

  private static byte[] firstBytes(Entry file, String name, Reading reading) {
    try (InputStream stored = new BufferedInputStream(reading.files().open(file.location()))) {
      stored.mark(2);
      boolean gzip = (stored.read() | stored.read() << Byte.SIZE) == GZIPInputStream.GZIP_MAGIC;
      stored.reset();
      try (InputStream plain = gzip ? new GZIPInputStream(stored) : stored) {
        byte[] start = plain.readNBytes(SMALL_FILE + 1);
        if (start.length > SMALL_FILE && gzip != file.name().endsWith(".gz")) {
          throw new InputException(
              name
                  + ": the name of a large file must end in .gz just if it is gzipped. Rename it.");
        }
        return start;
      }
    } catch (IOException e) {
      throw cutShort(name);
    }
  }

  static InputException cutShort(String file) {
    return new InputException(file + ": the file is cut short or corrupt. Copy it again.");
  }

  private static byte[] firstLines(Entry file, Reading reading) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Row line :
        reading
            .spark()
            .read()
            .options(Plans.STRICT)
            .option("lineSep", "\n")
            .text(FileSet.literal(file.location()))
            .select(col("value").cast("binary"))
            .takeAsList(SAMPLED_LINES)) {
      bytes.writeBytes((byte[]) line.get(0));
      bytes.write('\n');
    }
    return bytes.toByteArray();
  }
}
