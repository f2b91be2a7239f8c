package io.tailbound.engine;

import io.tailbound.layout.LongRows;
import io.tailbound.source.Labels;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the cells of a long table mean, under the rules that {@link LongRows} states. */
final class LongCells {
  private static final Pattern WHOLE = Pattern.compile(LongRows.WHOLE_NUMBER);

  private LongCells() {}

  /** A scenario's key in the one form that all its spellings share. */
  static @Nullable Object key(@Nullable Object cell) {
    if (!(cell instanceof String stored)) {
      // 0.0 and -0.0 are one number, but are not equal as objects.
      return cell instanceof Number zero && !(cell instanceof Long) && zero.doubleValue() == 0
          ? Double.valueOf(0)
          : cell;
    }
    String text = text(stored);
    boolean odd =
        text != null && (text.startsWith("0") || text.contains(".") || text.contains(","));
    return odd ? WHOLE.matcher(text).replaceAll("$1") : text;
  }

  static boolean isKey(@Nullable Object key) {
    return key instanceof String text ? !isSummary(text) : Double.isFinite(number(key));
  }

  static @Nullable String lineName(@Nullable Object cell) {
    if (cell instanceof Double || cell instanceof Float) {
      double number = number(cell);
      if (number % 1 == 0 && Math.abs(number) <= LongRows.LARGEST_WHOLE_NAME) {
        return Long.toString((long) number);
      }
      return Double.isNaN(number) ? null : cell.toString();
    }
    return cell == null ? null : text(cell.toString());
  }

  /**
   * A cell of an event's key, in the one form that all its spellings share; empty if it is blank.
   */
  static String eventKey(@Nullable Object cell) {
    return Objects.toString(cell instanceof String ? key(cell) : lineName(cell), "");
  }

  /** Whether a label marks its row as a total. */
  static boolean marksTotal(@Nullable Object label) {
    return label instanceof String text && isSummary(trimSpaces(text));
  }

  /** Orders scenarios by their keys: numbers by size, and text by its characters. */
  static int compare(List<@Nullable Object> first, List<@Nullable Object> second) {
    int order = 0;
    for (int i = 0; order == 0 && i < first.size(); i++) {
      Object a = first.get(i);
      Object b = second.get(i);
      if (a instanceof Long one && b instanceof Long other) {
        order = Long.compare(one, other);
      } else if (a instanceof String one && b instanceof String other) {
        order = one.compareTo(other);
      } else {
        order = Double.compare(number(a), number(b));
      }
    }
    return order;
  }

  private static @Nullable String text(String stored) {
    String text = trimSpaces(stored.replace('\u00a0', ' '));
    return text.isEmpty() ? null : text;
  }

  /** Like SQL's trim, this leaves tabs and other white space. */
  private static String trimSpaces(String text) {
    return text.startsWith(" ") || text.endsWith(" ") ? text.replaceAll("^ +| +\\z", "") : text;
  }

  private static boolean isSummary(String text) {
    return Labels.SUMMARIES.contains(text.toLowerCase(Locale.ROOT));
  }

  private static double number(@Nullable Object cell) {
    return cell instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}
