package io.tailbound.source;

import io.tailbound.input.Amounts;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.input.SheetCells;
import io.tailbound.source.RawColumn.Kind;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Tells what a CSV column holds from its first cells. If any is a number, or all are missing, it
 * counts as numbers: a bad cell is then refused, where a column of text would only be left out.
 */
final class CellKinds {
  private static final String CURRENCY = "\\p{Sc}|\\b(?:usd|eur|gbp|chf|jpy|cad|aud)\\b";
  private static final Pattern UNIT =
      Pattern.compile("(?i)" + CURRENCY + "|(?<=[\\d ])(?:k|m|mn|mio|bn|usd|eur|gbp|chf)$|^['=]");
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|[-\u2013\u2014.?]|na|n/a|n\\.a\\.|nan|null|none|[-+]?inf(inity)?|#\\D+|#div/0!");
  private static final Pattern DATE =
      Pattern.compile("\\d{1,4}[-/. ](\\d{1,2}|\\p{L}{3,9})[-/. ]\\d{1,4}([ T].*)?");

  private CellKinds() {}

  /** Whether the text is a number, perhaps with a currency or a unit. */
  static boolean isAmount(String text) {
    return text.chars().anyMatch(Character::isDigit)
        && (Amounts.isAmount(text)
            || Numbers.isNumber(UNIT.matcher(Names.trim(text)).replaceAll("").replace(" ", "")));
  }

  static Kind of(List<String> cells) {
    if (cells.stream()
            .allMatch(
                cell ->
                    MISSING.matcher(cell).matches()
                        || Amounts.isDash(cell)
                        || SheetCells.isFault(cell))
        || cells.stream().anyMatch(CellKinds::isAmount)) {
      return Kind.NUMBER;
    }
    return cells.stream().allMatch(cell -> DATE.matcher(cell).matches()) ? Kind.DATE : Kind.TEXT;
  }
}
