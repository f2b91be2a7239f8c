package io.tailbound.source;

import io.tailbound.source.CsvParser.Parsed;
import io.tailbound.source.CsvParser.Place;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Reads CSV of any size, wherever it runs. An engine splits each file into blocks at line ends, and
 * passes their lines. This decodes them, and hands them to the parser in stretches of bounded size.
 * Lines as programs write them are parsed from their bytes instead. A note with its number of lines
 * ends each block.
 */
public final class CsvBlocks implements Iterator<Parsed> {
  /** A stretch ends at the first end of a row after this many characters. */
  private static final int STRETCH = 1 << 18;

  /** It ends after this many even inside quotes, so that an unclosed one cannot fill the heap. */
  private static final int LONGEST_STRETCH = 1 << 22;

  private final Iterator<FileLine> lines;
  private final CsvParser parser;
  private final CharsetDecoder decoder;
  private final @Nullable AsciiLines ascii;
  private final Deque<Parsed> parsed = new ArrayDeque<>();
  private @Nullable FileLine pending;
  private long linesBefore;

  /**
   * One line of a file. A small file, which is one block, may be passed whole as one line.
   *
   * @param block the byte of the file at which the line's block starts
   * @param folderCells the values of the file's partition folders
   */
  public record FileLine(byte[] bytes, String file, long block, List<String> folderCells) {}

  public CsvBlocks(Iterator<FileLine> lines, CsvParser parser, String charset) {
    this.lines = lines;
    this.parser = parser;
    decoder = Charset.forName(charset).newDecoder();
    boolean suits = AsciiCells.suits(parser.dialect().delimiter(), decoder.charset());
    ascii = suits ? new AsciiLines(parser) : null;
    advance();
  }

  @Override
  public boolean hasNext() {
    while (parsed.isEmpty() && pending != null) {
      parseStretch(pending);
    }
    return !parsed.isEmpty();
  }

  @Override
  public Parsed next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return parsed.remove();
  }

  private void parseStretch(FileLine first) {
    Place place = new Place(first.file(), first.block(), linesBefore, first.folderCells());
    try {
      if (!parseAscii(first, place)) {
        String text = stretch(first);
        parsed.addAll(parser.parse(text.startsWith("\ufeff") ? text.substring(1) : text, place));
      }
    } catch (CharacterCodingException e) {
      String fault =
          "the text is not in the encoding %s. Set scenarios.encoding, such as to windows-1252, or save the file as UTF-8."
              .formatted(decoder.charset());
      parsed.add(place.fatal(linesBefore - place.linesBefore() + 1, fault));
    }
    boolean failed = !parsed.isEmpty() && parsed.getLast().isFatal();
    while (failed && inBlockOf(first)) {
      advance();
    }
    if (!inBlockOf(first)) {
      long read = linesBefore - place.linesBefore();
      parsed.add(new Parsed(List.of(), place.note(CsvNote.Kind.BLOCK_END, read, "")));
      linesBefore = 0;
    }
  }

  /**
   * Parses up to a stretch of lines from their bytes, and returns whether there were any. A stretch
   * starts outside quotes, so each such line is a whole row.
   */
  private boolean parseAscii(FileLine first, Place place) {
    if (ascii == null || place.startsFile()) {
      return false;
    }
    int line = 0;
    long bytes = 0;
    while (bytes < STRETCH
        && (parsed.isEmpty() || !parsed.getLast().isFatal())
        && pending != null
        && inBlockOf(first)
        && ascii.parse(pending.bytes(), line + 1, place, parsed)) {
      bytes += pending.bytes().length + 1;
      line++;
      advance();
    }
    linesBefore += line;
    return line > 0;
  }

  private String stretch(FileLine first) throws CharacterCodingException {
    StringBuilder text = new StringBuilder();
    boolean quoted = false;
    boolean full = false;
    while (!full && pending != null && inBlockOf(first)) {
      String line = decoder.decode(ByteBuffer.wrap(pending.bytes())).toString();
      text.append(line).append('\n');
      for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
        quoted = !quoted;
      }
      // A blank line stays with the next, since in a table of one column it may be an empty cell.
      full = text.length() > (quoted || line.isBlank() ? LONGEST_STRETCH : STRETCH);
      linesBefore++;
      advance();
    }
    return text.toString();
  }

  private boolean inBlockOf(FileLine first) {
    return pending != null
        && pending.block() == first.block()
        && pending.file().equals(first.file());
  }

  private void advance() {
    pending = lines.hasNext() ? lines.next() : null;
  }
}
