package io.tailbound.input;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The dress that a spreadsheet gives an amount in a cell: a currency, and a dash for zero. */
public final class Amounts {
  private static final String CURRENCY =
      "(?<currency>[A-Z]{0,3}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|NZD|SEK|NOK|DKK|CNY|INR|ZAR)";
  private static final Pattern BEFORE =
      Pattern.compile("(?<start>[-+(\\u2212\\u2013]?)\\h*+" + CURRENCY + "\\h*+(?<end>.*)");
  private static final Pattern AFTER =
      Pattern.compile("(?<start>.{1,60}?)\\h*+" + CURRENCY + "\\h*+(?<end>[-)]?)");
  private static final Pattern DASH = Pattern.compile("[-\\u2212\\u2013\\u2014]");

  /** Where these signs lead, a comma before three digits sets the thousands apart. */
  private static final Pattern THOUSANDS =
      Pattern.compile("[-(]?[$\\u00a3\\u00a5]\\h*[-(]?[1-9]\\d{0,2},\\d{3}\\)?");

  private Amounts() {}

  /** The cell as {@link Numbers} reads it: without its currency, and 0 for a dash. */
  public static String bare(String cell) {
    if (isUndressed(cell)) {
      return cell;
    }
    String text = withoutCurrency(cell);
    if (DASH.matcher(text).matches()) {
      return "0";
    }
    return THOUSANDS.matcher(cell).matches() ? text.replace(",", "") : text;
  }

  /** Whether the cell is a dash, which stands for 0 among amounts. */
  public static boolean isDash(String cell) {
    return DASH.matcher(withoutCurrency(cell)).matches();
  }

  /** Whether the cell is an amount under either decimal mark. */
  public static boolean isAmount(String cell) {
    return Numbers.isNumber(bare(cell));
  }

  /** The cell's currency sign or code, or empty text if it has none. */
  public static String currency(String cell) {
    Matcher dressed = isUndressed(cell) ? null : dressed(cell);
    return dressed == null ? "" : dressed.group("currency");
  }

  /** The currency of the first amount that has one, or empty text. */
  public static String firstCurrency(Stream<String> cells) {
    return cells
        .filter(cell -> !currency(cell).isEmpty() && isAmount(cell))
        .map(Amounts::currency)
        .findFirst()
        .orElse("");
  }

  /** Why an amount does not belong among those in this currency, or null if it does. */
  public static @Nullable String whyForeign(String cell, String currency) {
    String own = currency(cell);
    if (own.isEmpty() || own.equals(currency)) {
      return null;
    }
    return "%s is in %s, but earlier amounts %s. Write all amounts in one currency."
        .formatted(
            Names.quote(cell), own, currency.isEmpty() ? "have no currency" : "are in " + currency);
  }

  private static String withoutCurrency(String cell) {
    Matcher dressed = dressed(cell);
    return dressed == null ? cell : dressed.group("start") + dressed.group("end");
  }

  private static @Nullable Matcher dressed(String cell) {
    if (!mayHaveCurrency(cell)) {
      return null;
    }
    Matcher before = BEFORE.matcher(cell);
    if (before.matches()) {
      return before;
    }
    Matcher after = AFTER.matcher(cell);
    return after.matches() ? after : null;
  }

  /** Most text has no currency sign and no three capitals in a row, which is quicker to see. */
  private static boolean mayHaveCurrency(String cell) {
    int capitals = 0;
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      capitals = c >= 'A' && c <= 'Z' ? capitals + 1 : 0;
      if (capitals == 3 || Character.getType(c) == Character.CURRENCY_SYMBOL) {
        return true;
      }
    }
    return false;
  }

  /** This runs on every cell, so the numbers that programs write are ruled out cheaply. */
  private static boolean isUndressed(String cell) {
    int first = cell.startsWith("-") ? 1 : 0;
    return cell.isEmpty()
        || (cell.length() > first
            && Character.isDigit(cell.charAt(first))
            && Character.isDigit(cell.charAt(cell.length() - 1)));
  }

  /** The first currency sign or code in any text; empty if it has none. */
  static String currencyIn(String text) {
    return Pattern.compile(CURRENCY)
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .findFirst()
        .orElse("");
  }
}
