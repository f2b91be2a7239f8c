package io.tailbound.spark.source;

import io.tailbound.spark.source.CsvParser.Place;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Feeds the lines of one task to the parser, a stretch at a time. */
final class CsvBlocks implements Iterator<Row> {
  private static final int BYTES = 0;
  private static final int FILE = 1;
  private static final int BLOCK = 2;
  private static final int FIRST_FOLDER = 3;

  /** In characters. A stretch goes on past this while a quote is open, up to the second size. */
  private static final int STRETCH = 1 << 18;

  private static final int LONGEST_STRETCH = 1 << 22;

  private final Iterator<Row> lines;
  private final CsvParser parser;
  private final CharsetDecoder decoder;
  private final Deque<Row> parsed = new ArrayDeque<>();
  private @Nullable Row pending;
  private long linesBefore;

  /** Each of the lines holds its bytes, its file, its block's start and its partition values. */
  CsvBlocks(Iterator<Row> lines, CsvParser parser, String charset) {
    this.lines = lines;
    this.parser = parser;
    decoder = Charset.forName(charset).newDecoder();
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
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return parsed.remove();
  }

  private void parseStretch(Row first) {
    Place place =
        new Place(first.getString(FILE), first.getLong(BLOCK), linesBefore, folders(first));
    try {
      String text = stretch(first);
      parsed.addAll(parser.parse(text.startsWith("\ufeff") ? text.substring(1) : text, place));
    } catch (CharacterCodingException e) {
      String fault =
          "the text is not in the encoding %s. Set scenarios.encoding, such as to windows-1252, or save the file as UTF-8."
              .formatted(decoder.charset());
      parsed.add(parser.note(CsvParser.FATAL, place, linesBefore - place.linesBefore() + 1, fault));
    }
    boolean failed = !parsed.isEmpty() && CsvParser.isFatal(parsed.getLast());
    while (failed && inBlockOf(first)) {
      advance();
    }
    if (!inBlockOf(first)) {
      parsed.add(parser.note(CsvParser.BLOCK_END, place, linesBefore - place.linesBefore(), null));
      linesBefore = 0;
    }
  }

  private String stretch(Row first) throws CharacterCodingException {
    StringBuilder text = new StringBuilder();
    boolean quoted = false;
    boolean full = false;
    while (!full && pending != null && inBlockOf(first)) {
      String line = decoder.decode(ByteBuffer.wrap((byte[]) pending.get(BYTES))).toString();
      text.append(line).append('\n');
      for (int at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
        quoted = !quoted;
      }
      full = text.length() > (quoted || line.isBlank() ? LONGEST_STRETCH : STRETCH);
      linesBefore++;
      advance();
    }
    return text.toString();
  }

  private boolean inBlockOf(Row first) {
    return pending != null
        && pending.getLong(BLOCK) == first.getLong(BLOCK)
        && pending.getString(FILE).equals(first.getString(FILE));
  }

  private void advance() {
    pending = lines.hasNext() ? lines.next() : null;
  }

  private static List<String> folders(Row line) {
    return IntStream.range(FIRST_FOLDER, line.length())
        .mapToObj(column -> Objects.toString(line.get(column), ""))
        .toList();
  }
}
