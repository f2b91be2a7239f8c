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

  private static final Pattern LAST_WORD = Pattern.compile(".* (?:id|idx|year|date|code|version)");
  private static final Pattern INDEX_MARK = Pattern.compile("#|\\.\\.\\.1|(?i:no)\\.|");
  private static final Pattern SAMPLE_NAME = Pattern.compile("(?:" + SAMPLE + ")" + COUNTER);
  private static final Pattern WEIGHT =
      Pattern.compile(
          "(?:scenario|period|year|sample|importance)?(?:weights?|probability|probabilities|prob)");
  private static final Pattern TOTAL_OF =
      Pattern.compile("total (?:loss|losses|result|portfolio)|portfolio total|all lines");
  private static final Pattern SUBTOTAL = Pattern.compile(".* totals?");
  private static final Pattern BASIS =
      Pattern.compile(
          "(?:.* )?(?:basis|perspective|persp|version|view|currency|ccy|vendor|catalog(?:ue)?|event ?set"
              + "|(?:loss|sample|result|value|amount|record|catalog(?:ue)?) ?type|model ?version|gross net)"
              + "(?: ?(?:code|id|name|type|no|number))?|(?:.* )?model(?: name)?|analysis(?: ?(?:id|name))?|anlsid");

  private static final Pattern SCENARIO =
      Pattern.compile(
          "(?:(?:%s|simulated|loss|event|model|stochastic)?(?:year|yr|period|jahr|annee)|%s|szenario)"
                  .formatted(SAMPLE, SAMPLE)
              + COUNTER);
  private static final Pattern OTHER_YEAR = Pattern.compile(".* (?:year|yr)(?: (?:id|no|number))?");
  private static final Pattern EVENT =
      Pattern.compile("(?:event|evt|occurrence|rup|rupture)" + COUNTER);
  private static final Pattern RATE =
      Pattern.compile(
          "(?:annual|yearly|event|occurrence|occ|arrival|poisson|mean){0,2}(?:rates?|lambda)(?:peryear|pa)?");
  private static final Pattern FREQUENCY =
      Pattern.compile("(?:annual|event|occurrence|poisson|mean){0,2}freq(?:uency)?");
  private static final Pattern SIDE_AMOUNT =
      Pattern.compile(
          "(?:.* )?(?:re ?inst\\w*|rip|rp|prem|premiums?|brokerage|commissions?|expenses?|a?lae|recover(?:y|ies)|salvage)(?: .*)?");
  private static final Pattern PERSPECTIVE =
      Pattern.compile(
          "(?:groundup|gu|gross|net|netofprecat|precatnet|postcatnet|retained|ceded|insured)(?:loss|losses)?");

  private static final Pattern ALTERNATIVE =
      Pattern.compile(
          "(?:groundup|gu|gross|gr|net|netofprecat|precatnet|postcatnet|retained|ceded|insured)(?:loss|losses)?"
              + "|stc|hist|rds|eds|stochastic|historic(?:al)?|deterministic|(?:long|near|medium)term|wsst|v(?:ersion)?\\d+");
  private static final Pattern MODEL = Pattern.compile("model(?:code|id|name)?");
  private static final Pattern DESCRIPTION =
      Pattern.compile(
          "(?:peril|region|zone|country|state|source)(?:id|no|number)?|sequence|seq|mag(?:nitude)?|tiv|exp(?:osure|value)|impactedexposure|hour|minute|lat(?:itude)?|lon(?:gitude)?");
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

  /** Whether a column's name suggests that it numbers the simulated years, trials or periods. */
  public static boolean isScenario(String name) {
    return SCENARIO.matcher(joined(name)).matches();
  }

  /** Whether a column is named like a year of another kind, such as accident_year. */
  public static boolean isOtherYear(String name) {
    return OTHER_YEAR.matcher(words(name)).matches();
  }

  public static boolean isEvent(String name) {
    return EVENT.matcher(joined(name)).matches();
  }

  /** Whether a column is named like the yearly rate at which an event occurs. */
  public static boolean isRate(String name) {
    return RATE.matcher(joined(name)).matches();
  }

  /**
   * A frequency is a rate beside an event, but elsewhere may count how often a scenario came up.
   */
  public static boolean isFrequency(String name) {
    return FREQUENCY.matcher(joined(name)).matches();
  }

  /**
   * Whether a column is named like money that goes with a loss, such as a reinstatement premium.
   */
  public static boolean isSideAmount(String name) {
    return SIDE_AMOUNT.matcher(words(name)).matches();
  }

  /** Whether a column is named like one view of a loss, such as GrossLoss. */
  public static boolean isPerspective(String name) {
    return PERSPECTIVE.matcher(joined(name)).matches();
  }

  /**
   * Whether a cell names one of several views of a risk, such as gross or a historical catalogue.
   */
  public static boolean namesAlternative(String cell) {
    return ALTERNATIVE.matcher(joined(cell)).matches();
  }

  /** Whether a column is named like the model that an event comes from. */
  public static boolean isModel(String name) {
    return MODEL.matcher(joined(name)).matches();
  }

  /** Whether a column is named like a number that describes an event, and is not its loss. */
  public static boolean isDescription(String name) {
    return DESCRIPTION.matcher(joined(name)).matches();
  }

  public static boolean isWeight(String name) {
    return WEIGHT.matcher(joined(name)).matches();
  }

  public static boolean isTotal(String name) {
    // This runs on every line of a large book, most of which are numbered. No word for a total is.
    if (!name.isEmpty() && Character.isDigit(name.charAt(name.length() - 1))) {
      return false;
    }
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

  /** The name's words run together, so that SimYear is like sim_year. */
  public static String joined(String name) {
    return words(name).replace(" ", "");
  }

  /** The name's words in lower case and without accents, with single spaces between them. */
  private static String words(String name) {
    String plain = ACCENT.matcher(Normalizer.normalize(name, Normalizer.Form.NFD)).replaceAll("");
    String spaced = GAP.matcher(HUMP.matcher(plain).replaceAll(" ")).replaceAll(" ");
    return spaced.strip().toLowerCase(Locale.ROOT);
  }
}
