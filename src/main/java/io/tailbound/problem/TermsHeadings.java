package io.tailbound.problem;

import io.tailbound.input.Amounts;
import io.tailbound.input.CsvTable;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Says which column of a terms file holds each setting, and finds those that seem to and do not.
 */
final class TermsHeadings {
  private static final String NAME = "name";

  /** The use of a column that is the user's own, whatever it looks like. */
  private static final String LABEL = "label";

  private static final Pattern BRACKETED = Pattern.compile("[(\\[].*");
  private static final Pattern GAP = Pattern.compile("\\P{L}+|(?<=\\p{Ll})(?=\\p{Lu})");

  /** We do not read 5m or 750k, but such a cell shows that its column holds amounts. */
  private static final Pattern SCALE = Pattern.compile("(?i)(?<=\\d)\\h*(?:k|m|mn|mio|bn)$");

  /** The words by which the market heads each setting. The first setting that fits is meant. */
  private static final List<Map.Entry<String, Pattern>> WORDS =
      List.of(
          words(
              "premium",
              "prem|premiums?|price|epi|[gn]?[wen]pi?|gnpi|pr[a\u00e4]e?mie|prime|income"),
          words("min_line", "min(imum)? ?(line|share|signing|participation|ticket)s?"),
          words("step", "steps?|stepsize|increments?|lot size"),
          words("min", "min|minimum|lower|floor|lb"),
          words("max", "max|maximum|upper|cap|capacity|bound|ub|offered|authori[sz]ed"),
          words(
              "current",
              "current|signed|written|share|participation|in ?force|expiring|existing|line size|our line|anteil"));

  private final CsvTable table;
  private final Map<String, Integer> uses = new LinkedHashMap<>();
  private final Set<Integer> labels = new HashSet<>();
  private final NameColumn names;
  private final List<String> warnings = new ArrayList<>();

  /** The mapping is the section {@code lines.columns}, which gives headings their uses. */
  TermsHeadings(CsvTable table, Node mapping) {
    this.table = table;
    Names header = Names.of(table.header());
    mapping.entries().forEach((heading, use) -> map(header, heading, use));
    for (String setting : LineTerms.SETTINGS) {
      int column = header.find(setting);
      if (column >= 0 && isOwn(column) && !holdsWords(setting, column)) {
        uses.putIfAbsent(setting, column);
      }
    }
    List<String> amounts = new ArrayList<>(LineTerms.SETTINGS);
    amounts.removeAll(LineTerms.WHOLE_NUMBERS);
    uses.values().forEach(column -> amounts.add(Names.key(table.header().get(column))));
    names = NameColumn.of(table, amounts, uses.getOrDefault(NAME, -1));
    uses.remove(NAME);
    for (int column = 0; column < table.header().size(); column++) {
      if (column != names.position() && isOwn(column)) {
        checkOwnColumn(column);
        warnOfCurrencies(column);
      }
    }
  }

  NameColumn names() {
    return names;
  }

  /** The position of each setting's column. */
  Map<String, Integer> settings() {
    return Collections.unmodifiableMap(uses);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private void map(Names header, String heading, Node node) {
    if (header.find(heading) < 0 && header.find(node.text()) >= 0) {
      throw node.error(
          "put the file's heading first, as in {%s: %s}.".formatted(node.text(), heading));
    }
    int column = header.require(heading, "column", node::error);
    String use = node.choice(NAME, "min", "max", "premium", "current", "step", "min_line", LABEL);
    if (use.equals(LABEL)) {
      labels.add(column);
    } else if (uses.put(use, column) != null) {
      throw node.error("two columns are read as '%s'. Keep one.".formatted(use));
    }
  }

  /**
   * Whether a column headed like a step or a minimum line holds only words. It is then one of the
   * user's own, as in a file that was written before these were settings.
   */
  private boolean holdsWords(String setting, int column) {
    if (!LineTerms.WHOLE_NUMBERS.contains(setting)) {
      return false;
    }
    List<String> cells = table.rows().stream().map(row -> row.cells().get(column)).toList();
    return cells.stream().anyMatch(cell -> !cell.isEmpty() && !LineTerms.isNone(setting, cell))
        && cells.stream().allMatch(cell -> cell.isEmpty() || Character.isLetter(cell.charAt(0)))
        && cells.stream().noneMatch(Amounts::isAmount);
  }

  private boolean isOwn(int column) {
    return !uses.containsValue(column) && !labels.contains(column);
  }

  /**
   * Refuses or warns of a column of numbers whose heading resembles a setting. Otherwise it would
   * be taken for one of the user's own columns, and silently ignored.
   */
  private void checkOwnColumn(int column) {
    if (table.rows().stream()
        .map(row -> SCALE.matcher(row.cells().get(column)).replaceFirst(""))
        .noneMatch(cell -> Amounts.isAmount(cell) && !Amounts.isDash(cell))) {
      return;
    }
    String heading = table.header().get(column);
    String bare = Names.trim(BRACKETED.matcher(Names.key(heading)).replaceFirst(""));
    for (String setting : LineTerms.SETTINGS) {
      if (!uses.containsKey(setting) && isSlipFor(setting, bare)) {
        // A heading such as "stop" is too likely to be the user's own for a refusal.
        if (LineTerms.WHOLE_NUMBERS.contains(setting)) {
          warnNotRead(heading, setting);
          return;
        }
        throw new InputException(
            "%s: the column %s looks like the setting '%s'. Name it so, or add an empty column '%s'."
                .formatted(table.file(), Names.quote(heading), setting, setting));
      }
    }
    String words = Names.key(GAP.matcher(heading).replaceAll(" "));
    WORDS.stream()
        .filter(entry -> entry.getValue().matcher(words).find())
        .map(Map.Entry::getKey)
        .findFirst()
        .ifPresent(setting -> warnNotRead(heading, setting));
  }

  private void warnOfCurrencies(int column) {
    String heading = table.header().get(column);
    if (uses.containsKey("premium")
        && Names.key(heading).matches(".*(currency|ccy).*")
        && table.rows().stream()
                .map(row -> Names.key(row.cells().get(column)))
                .filter(cell -> !cell.isEmpty() && !Amounts.isAmount(cell))
                .distinct()
                .count()
            > 1) {
      warnings.add(
          ("%s: the column %s holds several currencies, and no premium is converted. If all are in"
                  + " the scenarios' currency, map it to 'label' under lines.columns.")
              .formatted(table.file(), Names.quote(heading)));
    }
  }

  private void warnNotRead(String heading, String setting) {
    warnings.add(
        ("%s: the column %s is not read as '%s'. If it should be, name it so, or write lines as"
                + " {path: FILE, columns: {%s: %3$s}}. If not, map it to 'label' there.")
            .formatted(table.file(), Names.quote(heading), setting, Names.quote(heading)));
  }

  private static boolean isSlipFor(String setting, String heading) {
    // "Max line" is close to min_line in its letters, but not in its meaning.
    String start = setting.substring(0, setting.equals("min_line") ? 2 : 1);
    return heading.equals(setting + "imum")
        || (heading.startsWith(start)
            && heading.length() <= setting.length() + 1
            && Names.of(List.of(setting)).nearest(heading) != null);
  }

  private static Map.Entry<String, Pattern> words(String setting, String words) {
    return Map.entry(setting, Pattern.compile("(?<!\\p{L})(?:" + words + ")(?!\\p{L})"));
  }
}
