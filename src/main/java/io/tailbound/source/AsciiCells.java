package io.tailbound.source;

import static java.nio.charset.StandardCharsets.US_ASCII;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import java.nio.charset.Charset;
import java.util.AbstractList;
import java.util.stream.IntStream;

/**
 * The cells of one line of CSV as programs write it. Plain numbers are read from the bytes, and any
 * other cell becomes a string only when it is asked for. One thread reuses it from line to line.
 *
 * <p>It takes only what the general reader would split and read alike, and leaves it the rest.
 */
final class AsciiCells extends AbstractList<String> {
  private static final String DELIMITERS = "\t;,|";

  /** A longer number is left to {@link Numbers}. */
  private static final int LONGEST = 64;

  private static final int EXPONENT_DIGITS = 4;

  private final byte delimiter;
  private final Numbers style;

  /** The decimal mark, or a value that no byte has if it is the delimiter too. */
  private final int mark;

  private final boolean[] numeric;
  private final int[] starts;
  private final int[] ends;
  private final double[] numbers;
  private final byte[] withPoint = new byte[LONGEST];
  private final DecimalDigits digits = new DecimalDigits();
  private byte[] line = {};

  /** {@code numeric} says for each cell of a row whether its number is wanted. */
  AsciiCells(char delimiter, Numbers style, boolean[] numeric) {
    this.delimiter = (byte) delimiter;
    this.style = style;
    this.numeric = numeric;
    mark = style.mark() == delimiter ? Integer.MAX_VALUE : style.mark();
    starts = new int[numeric.length];
    ends = new int[numeric.length];
    numbers = new double[numeric.length];
  }

  /** Whether text with this delimiter and encoding can be split here. */
  static boolean suits(char delimiter, Charset charset) {
    byte[] ascii = new byte[Byte.MAX_VALUE + 1];
    IntStream.range(0, ascii.length).forEach(at -> ascii[at] = (byte) (at < ' ' ? '\t' : at));
    return DELIMITERS.indexOf(delimiter) >= 0
        && new String(ascii, charset).equals(new String(ascii, US_ASCII));
  }

  /**
   * Splits a line that has no line end. Returns false if it has another count of cells, a byte that
   * is not printable ASCII, or a quote that does not simply enclose a cell.
   */
  boolean split(byte[] bytes) {
    line = bytes;
    int at = -1;
    for (int cell = 0; cell < numbers.length; cell++) {
      if (at == bytes.length) {
        return false;
      }
      int start = at + 1;
      starts[cell] = start;
      at = numeric[cell] ? takeNumber(cell, start) : -1;
      if (at < 0) {
        numbers[cell] = Double.NaN;
        at = takeText(cell, start);
        if (!endsCell(at)) {
          return false;
        }
      }
    }
    return at == bytes.length;
  }

  /** The cell's number if it is wanted, plain and finite; otherwise NaN. */
  double number(int cell) {
    return numbers[cell];
  }

  /** Whether the cell's last character is a digit. */
  boolean endsInDigit(int cell) {
    return ends[cell] > starts[cell] && isDigit(ends[cell] - 1);
  }

  @Override
  public String get(int cell) {
    return Names.trim(new String(line, starts[cell], ends[cell] - starts[cell], US_ASCII));
  }

  @Override
  public int size() {
    return numbers.length;
  }

  /** Returns where the text stops, which is past any closing quote; -1 if there is none. */
  private int takeText(int cell, int start) {
    boolean quoted = byteAt(start) == '"';
    int at = quoted ? start + 1 : start;
    starts[cell] = at;
    while (byteAt(at) >= ' ' && line[at] != '"' && (quoted || line[at] != delimiter)) {
      at++;
    }
    ends[cell] = at;
    if (!quoted) {
      return at;
    }
    return byteAt(at) == '"' ? at + 1 : -1;
  }

  /** Reads a number such as -12.5 or 1e-3. Returns where it ends, or -1 if the cell is not one. */
  private int takeNumber(int cell, int start) {
    int first = byteAt(start) == '-' ? start + 1 : start;
    digits.clear();
    int wholeEnd = digits.take(line, first);
    boolean marked = byteAt(wholeEnd) == mark;
    int at = marked ? digits.take(line, wholeEnd + 1) : wholeEnd;
    int decimals = marked ? at - wholeEnd - 1 : 0;
    if (wholeEnd == first || (marked && decimals == 0) || style.doubts(decimals)) {
      return -1;
    }
    int end = endsCell(at) ? at : exponentEnd(at);
    if (end < 0 || end - start > LONGEST) {
      return -1;
    }
    double size = end == at ? digits.nearest(decimals) : Double.NaN;
    if (Double.isNaN(size)) {
      size = parse(first, end, marked ? wholeEnd : -1);
    }
    // Multiplying by the sign spares the processor a branch that it could not predict.
    numbers[cell] = Numbers.finite((1 - 2 * (first - start)) * size);
    ends[cell] = end;
    return end;
  }

  /** The end of an exponent that starts here and ends the cell, or -1. */
  private int exponentEnd(int start) {
    if (byteAt(start) != 'e' && byteAt(start) != 'E') {
      return -1;
    }
    int first = byteAt(start + 1) == '-' || byteAt(start + 1) == '+' ? start + 2 : start + 1;
    int end = first;
    while (isDigit(end)) {
      end++;
    }
    return end > first && end - first <= EXPONENT_DIGITS && endsCell(end) ? end : -1;
  }

  private double parse(int start, int end, int markAt) {
    if (markAt < 0 || mark == '.') {
      return JavaDoubleParser.parseDouble(line, start, end - start);
    }
    System.arraycopy(line, start, withPoint, 0, end - start);
    withPoint[markAt - start] = '.';
    return JavaDoubleParser.parseDouble(withPoint, 0, end - start);
  }

  private boolean endsCell(int at) {
    return at == line.length || (at >= 0 && line[at] == delimiter);
  }

  private boolean isDigit(int at) {
    return byteAt(at) >= '0' && byteAt(at) <= '9';
  }

  /** Past the end it gives -1, which like every byte beyond ASCII is below the space. */
  private int byteAt(int at) {
    return at < line.length ? line[at] : -1;
  }
}
