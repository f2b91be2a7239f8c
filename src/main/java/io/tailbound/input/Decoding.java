package io.tailbound.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * How the bytes of a file become text.
 *
 * @param bomLength the bytes of the byte-order mark that the file starts with, or 0
 */
public record Decoding(Charset charset, int bomLength) {
  /** The size of the largest file that is read whole: 10 MB. */
  public static final int MAX_BYTES = 10 << 20;

  /** The same for a table of lines, such as a terms file, which may have 100,000 rows: 64 MB. */
  public static final int MAX_TABLE_BYTES = 64 << 20;

  /** The error message for a line that {@link #zeroedAt} finds. */
  public static final String ZEROED =
      "the file holds a block of zero bytes, as a crash or a broken copy leaves. Copy it again.";

  private static final String BLOCK_OF_ZEROS = "\0".repeat(64);
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String BOM = "\ufeff";

  /**
   * The encodings that have a byte-order mark. UTF-32LE is tested before UTF-16LE, because its mark
   * starts with the same two bytes.
   */
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "PK\u0003\u0004", "an Excel workbook or a zip archive",
          "\u00d0\u00cf\u0011\u00e0", "an Excel workbook with a password or of an older format",
          "PAR1\u0015", "a Parquet file");

  /** The text of a whole file, which may be gzipped, of at most {@link #MAX_BYTES}. */
  public static String read(String location, FileAccess files) {
    return text(files.read(location, MAX_BYTES), location);
  }

  /** The text in a whole file's bytes, which may be gzipped. */
  public static String text(byte[] bytes, String file) {
    byte[] plain = startsWith(bytes, "\u001f\u008b") ? gunzip(bytes, file) : bytes;
    String text = sniffWhole(plain, null, file).decode(plain, true, file);
    if (zeroedAt(text) > 0) {
      throw new InputException(file + ", line " + zeroedAt(text) + ": " + ZEROED);
    }
    return text;
  }

  /**
   * The number of the line with the first block of zero bytes, or 0 if there is none. A few zeros
   * are harmless padding, but a whole block means that data was lost.
   */
  public static long zeroedAt(String text) {
    int start = text.indexOf(BLOCK_OF_ZEROS);
    return start < 0 ? 0 : text.substring(0, start + 1).lines().count();
  }

  /** As {@link #sniff}, given all the bytes of a file. */
  public static Decoding sniffWhole(byte[] bytes, @Nullable String declared, String file) {
    // A last byte above 127 could be a Windows-1252 letter, or the start of a UTF-8 one that was
    // cut short. Appending a line end rules out the second reading.
    byte[] ended = Arrays.copyOf(bytes, bytes.length + 1);
    ended[bytes.length] = '\n';
    return sniff(ended, declared, file);
  }

  /**
   * Tells the encoding from the first bytes of a file: by its byte-order mark, else as declared,
   * else UTF-16 or UTF-8 if the bytes fit, else Windows-1252.
   */
  public static Decoding sniff(byte[] head, @Nullable String declared, String file) {
    NOT_TEXT.forEach(
        (start, kind) -> {
          if (startsWith(head, start)) {
            throw new InputException(file + " is " + kind + ", not text. Save it as UTF-8 text.");
          }
        });
    for (Charset charset : MARKED) {
      byte[] mark = BOM.getBytes(charset);
      if (startsWith(head, new String(mark, ISO_8859_1))) {
        return new Decoding(charset, mark.length);
      }
    }
    Charset charset = declared == null ? null : charset(declared);
    if (charset == null || charset.equals(UTF_16)) {
      charset = guess(head);
    }
    return new Decoding(charset, 0);
  }

  /** The character set of that name. */
  public static Charset charset(String name) {
    try {
      return Charset.forName(Names.trim(name));
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "unknown encoding " + Names.quote(name) + ". Use a name such as UTF-8 or windows-1252.",
          e);
    }
  }

  /**
   * Decodes bytes from the start of a file, and refuses any that do not fit the encoding.
   *
   * @param whole false if the file goes on, so that the last character may be cut short
   */
  public String decode(byte[] bytes, boolean whole, String file) {
    ByteBuffer in = ByteBuffer.wrap(bytes, bomLength, bytes.length - bomLength);
    CharBuffer out = CharBuffer.allocate(bytes.length + 1);
    boolean failed = charset.newDecoder().decode(in, out, whole).isError();
    String text = out.flip().toString();
    if (failed) {
      throw new InputException(
          "%s, line %s: the text is not in the encoding %s. Save the file as UTF-8."
              .formatted(file, (text + ".").lines().count(), charset));
    }
    return text.startsWith(BOM) ? text.substring(1) : text;
  }

  private static Charset guess(byte[] head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    // In UTF-16, every other byte of digits and Latin letters is zero.
    if (Math.abs(zeros[0] - zeros[1]) > head.length / 4) {
      return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
    }
    boolean fitsUtf8 =
        !UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
            .isError();
    // A file that is partly UTF-8 is damaged. Reading it as Windows-1252 would garble its names.
    boolean partlyUtf8 = new String(head, UTF_8).chars().anyMatch(c -> c > 0x7f && c != 0xfffd);
    return fitsUtf8 || partlyUtf8 ? UTF_8 : WINDOWS_1252;
  }

  private static byte[] gunzip(byte[] bytes, String file) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      byte[] plain = in.readNBytes(MAX_BYTES + 1);
      if (plain.length > MAX_BYTES) {
        throw new InputException(file + " unpacks to more than 10 MB, the most that is read.");
      }
      return plain;
    } catch (IOException e) {
      throw new InputException(file + " is a truncated or corrupt gzip file. Copy it again.", e);
    }
  }

  private static boolean startsWith(byte[] bytes, String start) {
    return new String(bytes, 0, Math.min(bytes.length, start.length()), ISO_8859_1).equals(start);
  }
}
