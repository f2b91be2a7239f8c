package io.tailbound.input;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Reads numbers as people write them, given what is known of the decimal mark.
 *
 * <p>Beyond plain numbers it takes exponents, percentages, underscores between digits, thousands
 * set apart by commas, points, spaces or apostrophes, and negatives in parentheses, with a
 * typographic minus or with the minus last. It takes nothing infinite, and no NaN.
 */
public enum Numbers {
  /** The decimal mark is a point, so 1,234 is a whole number. */
  POINT,
  /** The decimal mark is a comma, so 1.234 is a whole number. */
  COMMA,
  /** A point is assumed, as in YAML, but not confirmed. So 1.234 is read, and 1,234 is refused. */
  PLAIN,
  /** The mark is not known, so a number is read only if it cannot mean two different values. */
  UNKNOWN;

  /** The most characters in a number. No double needs more, even when written out in full. */
  private static final int LONGEST = 1100;

  /** Up to this many digits make a whole number that a double holds exactly. */
  public static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final Pattern WITH_POINT = unsigned('.', ',');
  private static final Pattern WITH_COMMA = unsigned(',', '.');
  private static final Pattern CURRENCY = Pattern.compile("\\p{Sc}");

  /** The number in the text, correctly rounded, or NaN if it holds none: see {@link #whyNot}. */
  public double read(String text) {
    double plain = readPlain(text);
    if (!Double.isNaN(plain)) {
      return plain;
    }
    if (this == POINT || this == COMMA) {
      return readWith(text, this == POINT ? '.' : ',');
    }
    double point = readWith(text, '.');
    double comma = readWith(text, ',');
    boolean twoReadings = !Double.isNaN(point) && !Double.isNaN(comma) && point != comma;
    if (this == PLAIN) {
      return twoReadings && text.indexOf(',') >= 0 ? Double.NaN : point;
    }
    if (twoReadings) {
      return Double.NaN;
    }
    return Double.isNaN(point) ? comma : point;
  }

  /** Why {@link #read} gives NaN, as a clause that shows the text and has no full stop. */
  public String whyNot(String text) {
    String shown = Names.quote(Names.trim(text));
    if (Names.trim(text).isEmpty()) {
      return "a number is missing";
    }
    if (isAmbiguous(text)) {
      return "%s could be %s or %s, and the file does not show which decimal mark it uses"
          .formatted(shown, show(readWith(text, '.')), show(readWith(text, ',')));
    }
    if (isNumber(text)) {
      return this == COMMA
          ? shown + " is not a number where the decimal mark is a comma"
          : shown + " is not a number where the decimal mark is a point";
    }
    if (isNumber(CURRENCY.matcher(text).replaceAll(""))) {
      return shown + " has a currency sign where a bare number is needed";
    }
    return shown + " is not a finite number";
  }

  /** Whether the text is a number under either decimal mark. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(POINT.read(text)) || !Double.isNaN(COMMA.read(text));
  }

  /** Whether the text is one number under a decimal point, and another under a decimal comma. */
  public static boolean isAmbiguous(String text) {
    return Double.isNaN(UNKNOWN.read(text)) && isNumber(text);
  }

  /**
   * The decimal mark that some cells show.
   *
   * @param otherwise the answer when they show neither mark, or both
   */
  public static Numbers shownBy(Iterable<String> cells, Numbers otherwise) {
    boolean point = false;
    boolean comma = false;
    for (String dressed : cells) {
      String cell = Amounts.bare(dressed);
      if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
        boolean fitsPoint = !Double.isNaN(POINT.read(cell));
        if (point && fitsPoint) {
          continue; // It can show nothing new, and reading it with a comma is slow.
        }
        boolean fitsComma = !Double.isNaN(COMMA.read(cell));
        point |= fitsPoint && !fitsComma;
        comma |= fitsComma && !fitsPoint;
      }
    }
    if (point == comma) {
      return otherwise;
    }
    return point ? POINT : COMMA;
  }

  /** A number as a message shows it: 12000000 rather than 1.2E7. */
  public static String show(double number) {
    double size = Math.abs(number);
    return number == 0 || (size >= 1e-9 && size < 1e18)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }

  /** A count as a message shows it, in any locale: 12,000,000. */
  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** The decimal mark of a plain number. */
  public char mark() {
    return this == COMMA ? ',' : '.';
  }

  /** Whether a plain number with so many digits after its mark could be one of thousands. */
  public boolean doubts(int decimals) {
    return this == UNKNOWN && decimals == 3;
  }

  /**
   * The number with these digits, at most {@link #EXACT_DIGITS}, of which so many are decimals.
   * Both operands are exact, so the one division rounds correctly.
   */
  public static double exact(long digits, int decimals) {
    return digits / POWERS_OF_TEN[decimals];
  }

  /** A parsed number as {@link #read} gives it: NaN if it is infinite, and 0 for -0. */
  public static double finite(double number) {
    return Double.isFinite(number) ? number + 0.0 : Double.NaN;
  }

  /** Reads what programs write, such as -12.5 and 1e-3, without a regular expression; else NaN. */
  private double readPlain(String text) {
    char mark = mark();
    int length = text.length();
    int start = length > 0 && text.charAt(0) == '-' ? 1 : 0;
    int markAt = -1;
    long whole = 0;
    int end = start;
    for (; end < length; end++) {
      char c = text.charAt(end);
      if (c >= '0' && c <= '9') {
        whole = whole * 10 + (c - '0');
      } else if (c == mark && markAt < 0) {
        markAt = end;
      } else {
        break;
      }
    }
    int decimals = markAt < 0 ? 0 : end - markAt - 1;
    int digits = (markAt < 0 ? end : end - 1) - start;
    if (digits == 0 || markAt == end - 1 || doubts(decimals)) {
      return Double.NaN;
    }
    if (end == length && digits <= EXACT_DIGITS) {
      return exact(start == 0 ? whole : -whole, decimals);
    }
    return readLong(text, end);
  }

  /** Reads a plain number with many digits or an exponent, whose digits stop at {@code end}. */
  private static double readLong(String text, int end) {
    return text.length() <= LONGEST && (end == text.length() || isExponent(text, end))
        ? finite(Double.parseDouble(text.replace(',', '.')))
        : Double.NaN;
  }

  private static boolean isExponent(String text, int start) {
    if (text.charAt(start) != 'e' && text.charAt(start) != 'E') {
      return false;
    }
    int first =
        start + (text.startsWith("-", start + 1) || text.startsWith("+", start + 1) ? 2 : 1);
    int end = first;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end == text.length() && end > first && end - first <= 4;
  }

  private static double readWith(String text, char mark) {
    if (text.length() > LONGEST) {
      return Double.NaN;
    }
    String body = Names.trim(text).replace('\u2212', '-').replace('\u2013', '-');
    boolean negative = true;
    if (body.startsWith("(") && body.endsWith(")")) {
      body = Names.trim(body.substring(1, body.length() - 1));
    } else if (body.startsWith("-")) {
      body = body.substring(1);
    } else if (body.endsWith("-")) {
      body = body.substring(0, body.length() - 1);
    } else {
      negative = false;
      body = body.startsWith("+") ? body.substring(1) : body;
    }
    boolean percent = body.endsWith("%");
    body = percent ? Names.trim(body.substring(0, body.length() - 1)) : body;
    if (!(mark == '.' ? WITH_POINT : WITH_COMMA).matcher(body).matches()) {
      return Double.NaN;
    }
    // Shifting the decimal digits makes 99.5% the same double as 0.995; dividing may not.
    BigDecimal exact =
        new BigDecimal(withoutGroups(body, mark)).scaleByPowerOfTen(percent ? -2 : 0);
    return finite(Double.parseDouble((negative ? exact.negate() : exact).toString()));
  }

  private static String withoutGroups(String body, char mark) {
    StringBuilder bare = new StringBuilder(body.length());
    for (int i = 0; i < body.length(); i++) {
      char c = body.charAt(i);
      if (c == mark) {
        bare.append('.');
      } else if (Character.isLetterOrDigit(c) || c == '-') {
        bare.append(c);
      }
    }
    return bare.toString();
  }

  private static Pattern unsigned(char mark, char group) {
    String digits = "\\d++(?:_\\d++)*+";
    String fraction = "[" + mark + "]" + digits;
    String bareMark = mark == '.' ? "|[.]" : "";
    String ungrouped = "(?:%s(?:%s%s)?|%s)".formatted(digits, fraction, bareMark, fraction);
    String thousands =
        "[1-9]\\d{0,2}([" + group + " '\u2019\u00a0\u2009\u202f])\\d{3}(?:\\1\\d{3})*+";
    String lakhs = mark == '.' ? "|[1-9]\\d?(?:,\\d\\d(?=,))++,\\d{3}" : "";
    return Pattern.compile(
        "%s(?:[eE][+-]?\\d{1,4})?|(?:%s%s)(?:%s)?"
            .formatted(ungrouped, thousands, lakhs, fraction));
  }
}
