package io.tailbound.problem;

import io.tailbound.input.Amounts;
import io.tailbound.input.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a terms file that put the lines in groups, such as region and cedant. */
final class Groupings {
  private static final int MOST_COLUMNS = 8;

  /** With more groups than this, a column counts only if they have two lines each on average. */
  private static final int FEW_GROUPS = 12;

  /** A layer or a year is a label. Any other number is an amount. */
  private static final Pattern CODE = Pattern.compile("\\d{1,4}|0\\d+");

  private Groupings() {}

  /** The terms are in the table's order, with null for a line that has none. */
  static List<LineLabels> of(TermsFile file, @Nullable LineTerms[] terms) {
    List<LineLabels> found = new ArrayList<>();
    for (int column : file.ownColumns()) {
      List<String> values = found.size() < MOST_COLUMNS ? groups(terms, column) : null;
      if (values != null && !file.header().get(column).isEmpty()) {
        found.add(new LineLabels(file.header().get(column), values));
      }
    }
    return found;
  }

  /** Each line's group, or null if the column holds amounts, notes or the same for every line. */
  private static @Nullable List<String> groups(@Nullable LineTerms[] terms, int column) {
    int most = Math.min(terms.length - 1, Math.max(FEW_GROUPS, terms.length / 2));
    Map<String, String> byCell = new HashMap<>();
    Map<String, String> byKey = new HashMap<>();
    List<String> values = new ArrayList<>();
    for (LineTerms term : terms) {
      String cell = term == null || !term.isRow() ? "" : term.labels().get(column);
      values.add(
          byCell.computeIfAbsent(
              cell, first -> byKey.computeIfAbsent(Names.key(first), key -> first)));
      if (byKey.size() > most) {
        return null;
      }
    }
    long amounts = byKey.values().stream().filter(Groupings::isAmount).count();
    return byKey.size() < 2 || 2 * amounts >= byKey.size() ? null : values;
  }

  private static boolean isAmount(String label) {
    return Amounts.isAmount(label) && !Amounts.isDash(label) && !CODE.matcher(label).matches();
  }
}
