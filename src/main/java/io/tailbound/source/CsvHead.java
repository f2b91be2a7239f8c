package io.tailbound.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.input.Credentials;
import io.tailbound.input.CsvDialect;
import io.tailbound.input.CsvRecords;
import io.tailbound.input.CsvRow;
import io.tailbound.input.Decoding;
import io.tailbound.input.InputException;
import io.tailbound.input.Workbooks;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.CsvBlocks.FileLine;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import io.tailbound.storage.StorageFaults;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/**
 * The start of a CSV file, and how it is written.
 *
 * @param text whole lines from the start of the file
 * @param whole whether that is all of it
 * @param rows the rows of the text below the header
 * @param held each file as one line of UTF-8, if the whole table is in memory; otherwise none
 */
public record CsvHead(
    String text,
    boolean whole,
    Charset charset,
    CsvDialect dialect,
    List<List<String>> rows,
    List<FileLine> held) {
  /** A file of up to this many bytes, unpacked, is read whole. That is quicker than a job. */
  public static final int SMALL_FILE = 4 << 20;

  /** The bytes of a larger file from which its encoding and dialect are told. */
  private static final int SAMPLE = 1 << 20;

  /** Reads the start of a table's first file. Workbooks are all read whole. */
  public static CsvHead read(FileSet files, ScenarioSource source, Storage storage) {
    if (files.format() == FileFormat.XLSX) {
      return ofWorkbooks(files.files(), source, storage);
    }
    FileEntry file = files.files().get(0);
    String name = Credentials.hide(file.location());
    byte[] start = firstBytes(file, name, storage);
    CsvHead head = of(name, start, start.length <= SMALL_FILE, source);
    return head.whole && files.isOneFile()
        ? new CsvHead(
            head.text, true, head.charset, head.dialect, head.rows, List.of(line(head.text, name)))
        : head;
  }

  private static CsvHead ofWorkbooks(
      List<FileEntry> files, ScenarioSource source, Storage storage) {
    Workbooks workbooks = new Workbooks(source.sheet());
    List<FileLine> held = new ArrayList<>();
    for (FileEntry file : files) {
      String name = Credentials.hide(file.location());
      held.add(
          line(workbooks.text(storage.read(file.location(), Workbooks.MAX_BYTES), name), name));
    }
    String text = new String(held.get(0).bytes(), UTF_8);
    CsvDialect dialect = CsvDialect.of(text, ',', source.decimal(), held.get(0).file());
    return new CsvHead(text, true, UTF_8, dialect, rows(text, dialect), held);
  }

  private static FileLine line(String text, String file) {
    return new FileLine(text.getBytes(UTF_8), file, 0, List.of());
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
    return new CsvHead(text, whole, decoding.charset(), dialect, rows(text, dialect), List.of());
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
      throw unreadable(name, e);
    }
  }

  /** Blames the file for a failed read only if its bytes are at fault, and not its storage. */
  public static InputException unreadable(String file, Exception failure) {
    boolean ofStorage =
        StorageFaults.mayPass(failure)
            || StorageFaults.DENIED.matcher(StorageFaults.text(failure)).find();
    return ofStorage
        ? new InputException(
            "Cannot read %s: %s".formatted(file, StorageFaults.explain(failure)), failure)
        : cutShort(file);
  }

  public static InputException cutShort(String file) {
    return new InputException(file + ": the file is cut short or corrupt. Copy it again.");
  }
}
