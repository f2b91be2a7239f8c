package io.tailbound.source;

import io.tailbound.input.Names;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the name of a column, or the label of a row, suggests that it is. */
public final class Labels {
  /** The words that label a sum in the spreadsheets of several languages, in lower case. */
  private static final List<String> TOTALS =
      List.of(
          "total",
          "totals",
          "grand total",
          "subtotal",
          "sub total",
          "sum",
          "gesamt",
          "summe",
          "gesamtergebnis",
          "totaal",
          "totale",
          "totaux",
          "total general",
          "somme",
          "suma");

  /** Those, and the words that label a row of other statistics. */
  public static final List<String> SUMMARIES =
      Stream.concat(
              TOTALS.stream(),
              Stream.of("average", "avg", "mean", "std", "stdev", "std dev", "standard deviation"))
          .toList();

  private static final String SAMPLE =
      "trials?|scenarios?|scen|sims?|simulations?|iterations?|iter|samples?|runs?|replications?"
          + "|reali[sz]ations?|draw|path|seed";
  private static final String COUNTER = "(?:id|idx|index|key|n|no|nr|num|number)?";

  /** It is matched against a name's words run together, so that SimYear is like sim_year. */
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "(?:%s|years?|yr|period|event|row|record|obs|observation|id|idx|index|date|time|stamp"
                  .formatted(SAMPLE)
              + "|month|day|week|quarter|jahr|annee|ano|anno|jaar|szenario|escenario|datum){1,3}"
              + COUNTER
              + "|nr|unnamed\\d+|(?:index)?level\\d|rownames?|rank|returnperiod");

  private static final Pattern LAST_WORD = Pattern.compile(".* (?:id|idx|year|date)");
  private static final Pattern INDEX_MARK = Pattern.compile("#|\\.\\.\\.1|(?i:no)\\.|");
  private static final Pattern SAMPLE_NAME = Pattern.compile("(?:" + SAMPLE + ")" + COUNTER);
  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?:scenario|period|year|sample|importance)?(?:weights?|probability|probabilities|prob)");
  private static final Pattern TOTAL_OF =
      Pattern.compile("total (?:loss|losses|result|portfolio)|portfolio total|all lines");
  private static final Pattern SUBTOTAL = Pattern.compile(".* totals?");
  private static final Pattern BASIS =
      Pattern.compile("(?:.* )?(?:basis|perspective|perspcode|model|version|view|currency|ccy)");

  private static final Pattern HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern ACCENT = Pattern.compile("\\p{M}");
  private static final Pattern GAP = Pattern.compile("[^\\p{L}\\p{N}]+");

  private Labels() {}

  public static boolean isIdentifier(String name) {
    return INDEX_MARK.matcher(name).matches()
        || IDENTIFIER.matcher(joined(name)).matches()
        || LAST_WORD.matcher(words(name)).matches();
  }

  /** Whether a column's name suggests that it numbers the draws of a simulation. */
  public static boolean isSample(String name) {
    return SAMPLE_NAME.matcher(joined(name)).matches();
  }

  /** Whether a column's name suggests alternative views of one loss, such as gross and net. */
  public static boolean isBasis(String name) {
    return BASIS.matcher(words(name)).matches();
  }

  public static boolean isWeight(String name) {
    return WEIGHT.matcher(joined(name)).matches();
  }

  public static boolean isTotal(String name) {
    String words = words(name);
    return TOTALS.contains(words) || TOTAL_OF.matcher(words).matches();
  }

  /** Whether a cell labels its row as a total or another statistic of the rows around it. */
  static boolean marksSummaryRow(String cell) {
    // This runs on every cell of a CSV file's other columns, so most are ruled out cheaply.
    if (cell.length() < "sum".length() || Character.isDigit(cell.charAt(cell.length() - 1))) {
      return false;
    }
    String words = words(cell);
    return SUMMARIES.contains(words) || SUBTOTAL.matcher(words).matches();
  }

  /** Whether a Spark SQL condition may refer to a column. */
  public static boolean mentions(@Nullable String filter, String column) {
    if (filter == null || column.isEmpty()) {
      return false;
    }
    String name = Pattern.quote(Names.key(column).replace("`", "``"));
    return Pattern.compile("(?<!\\w)" + name + "(?!\\w)").matcher(Names.key(filter)).find();
  }

  private static String joined(String name) {
    return words(name).replace(" ", "");
  }

  /** The name's words in lower case and without accents, with single spaces between them. */
  private static String words(String name) {
    String plain = ACCENT.matcher(Normalizer.normalize(name, Normalizer.Form.NFD)).replaceAll("");
    String spaced = GAP.matcher(HUMP.matcher(plain).replaceAll(" ")).replaceAll(" ");
    return spaced.strip().toLowerCase(Locale.ROOT);
  }
}
