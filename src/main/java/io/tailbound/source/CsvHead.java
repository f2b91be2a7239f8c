package io.tailbound.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.CsvDialect;
import io.tailbound.input.CsvRecords;
import io.tailbound.input.CsvRow;
import io.tailbound.input.Decoding;
import io.tailbound.input.InputException;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/**
 * The start of a CSV file, and how it is written.
 *
 * @param text whole lines from the start of the file
 * @param whole whether that is all of it
 * @param rows the rows of the text below the header
 */
public record CsvHead(
    String text, boolean whole, Charset charset, CsvDialect dialect, List<List<String>> rows) {
  /** A file of up to this many bytes, unpacked, is read whole. That is quicker than a job. */
  public static final int SMALL_FILE = 4 << 20;

  /** The bytes of a larger file from which its encoding and dialect are told. */
  private static final int SAMPLE = 1 << 20;

  public static CsvHead read(FileEntry file, ScenarioSource source, Storage storage) {
    String name = Credentials.hide(file.location());
    byte[] start = firstBytes(file, name, storage);
    return of(name, start, start.length <= SMALL_FILE, source);
  }

  /** Makes out the encoding and the dialect from a file's first bytes, once they are unpacked. */
  public static CsvHead of(String name, byte[] start, boolean whole, ScenarioSource source) {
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
        .filter(row -> row.line() > dialect.skipLines() && !row.isBlank())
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

  private static byte[] firstBytes(FileEntry file, String name, Storage storage) {
    try (InputStream stored = new BufferedInputStream(storage.open(file.location()))) {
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

  public static InputException cutShort(String file) {
    return new InputException(file + ": the file is cut short or corrupt. Copy it again.");
  }
}
