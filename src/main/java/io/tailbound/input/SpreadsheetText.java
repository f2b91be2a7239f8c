package io.tailbound.input;

import java.util.regex.Pattern;

/** Keeps a CSV cell that starts like a formula from running in a spreadsheet. */
public final class SpreadsheetText {
  /**
   * Matches text that starts like a formula, even after apostrophes. Guarding that text too makes a
   * leading apostrophe unambiguous, so that {@link #unguard} can undo the guard.
   */
  private static final Pattern FORMULA = Pattern.compile("'*+(?:[\\t\\r\\n]|\\s*+[=+\\-@＝＋－＠])");

  private SpreadsheetText() {}

  /** The text, with an apostrophe before it if a spreadsheet could take it for a formula. */
  public static String guard(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** The exact inverse of {@link #guard}. */
  public static String unguard(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
