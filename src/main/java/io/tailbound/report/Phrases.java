package io.tailbound.report;

import io.tailbound.problem.ObjectiveKind;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Interval;
import io.tailbound.result.Mix;
import io.tailbound.result.Status;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Phrases that several sections share. */
final class Phrases {
  private static final int NAMES_IN_A_SENTENCE = 12;

  /**
   * The characters that could move the cursor, break a row, or reverse the direction of the text
   * after them. A name that holds one could otherwise garble the figures beside it.
   */
  private static final Pattern CONTROL =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u200e\\u200f\\u202a-\\u202e\\u2066-\\u2069]");

  private Phrases() {}

  /** Spells out each control character as its escape. */
  static String visible(String text) {
    return CONTROL
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(escape(found.group().charAt(0))));
  }

  private static String escape(char control) {
    return switch (control) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> String.format(Locale.ROOT, "\\u%04x", (int) control);
    };
  }

  /** Quotes a name in a sentence, so that the limit 'capital' is not read as the ordinary word. */
  static String quoted(String name) {
    return "'" + name + "'";
  }

  static String status(Status status) {
    return capitalised(Json.spelling(status));
  }

  static String capitalised(String text) {
    return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }

  /** Such as "a, b and c". A long list ends in a count. */
  static String list(List<String> items) {
    return list(items, NAMES_IN_A_SENTENCE);
  }

  static String list(List<String> items, int most) {
    if (items.size() <= 1) {
      return String.join("", items);
    }
    int last = items.size() - 1;
    boolean cut = last > most;
    return String.join(", ", items.subList(0, cut ? most : last))
        + " and "
        + (cut ? Digits.count(items.size() - most) + " others" : items.get(last));
  }

  /** Points to what a list leaves out; empty where that is nothing. */
  static String seeLinesCsv(int count, String noun) {
    return count == 0 ? "" : "See lines.csv for " + Digits.count(count, noun) + ".";
  }

  static String seeResultJson(int count, String noun) {
    return count == 0 ? "" : "See result.json for " + Digits.count(count, noun) + ".";
  }

  /** Points to what a table in the terminal leaves out; empty where that is nothing. */
  static String seeReport(int count, String noun) {
    return count <= 0 ? "" : "With --out, report.html has " + Digits.count(count, noun) + ".";
  }

  /** The number of lines whose exposure is not 0. */
  static String linesHeld(Mix mix) {
    return Digits.count(mix.lines().stream().filter(line -> line.exposure() != 0).count());
  }

  static String range(Interval interval) {
    if (!Digits.present(interval.high() - interval.low())) {
      return "";
    }
    // Show three digits beyond those that the two ends share, so that the ends always differ.
    double size = Math.max(Math.abs(interval.low()), Math.abs(interval.high()));
    double shared = Math.log10(size / (interval.high() - interval.low()));
    int digits = Double.isFinite(shared) ? (int) Math.min(Math.max(shared + 3, 4), 12) : 5;
    return Digits.number(interval.low(), digits) + " to " + Digits.number(interval.high(), digits);
  }

  /** The same in few digits, unless the ends would then look alike. */
  static String briefRange(Interval interval) {
    String low = Digits.brief(interval.low());
    String high = Digits.brief(interval.high());
    return low.equals(high) ? range(interval) : low + " to " + high;
  }

  /** The factor may be negative. */
  static Interval scaled(Interval interval, double factor) {
    double one = factor * interval.low();
    double other = factor * interval.high();
    return new Interval(Math.min(one, other), Math.max(one, other));
  }

  /** A rough count, such as "about 690,000". */
  static String about(long count) {
    return "about " + Digits.whole(Decimals.rounded((double) count, 2).doubleValue());
  }

  /** Joins those that are not empty. */
  static String sentences(String... sentences) {
    return Stream.of(sentences).filter(text -> !text.isEmpty()).collect(Collectors.joining(" "));
  }

  /** Whether the best mix is found by a search, which gives no prices and a looser proof. */
  static boolean searched(ResolvedProblem problem) {
    return problem.hasWholeNumbers() || problem.hasVarLimit();
  }

  /** Whether the objective, its prices and its error are amounts of expected result. */
  static boolean isInResult(ResolvedProblem problem) {
    ObjectiveKind kind = problem.objective().kind();
    return kind.resultWeight() == 1 && !kind.dividesByCapital();
  }

  /** The figure that the objective improves, such as "expected result". Prices are in its unit. */
  static String goal(ResolvedProblem problem) {
    return problem.objective().kind().figure(problem.hasCosts());
  }

  /** A fall of the objective in the user's terms, such as "0.53 of expected result". */
  static String worth(double fall, ResolvedProblem problem) {
    return worthDigits(fall, problem) + ofGoal(problem);
  }

  /** What follows the number in {@link #worth}. */
  static String ofGoal(ResolvedProblem problem) {
    return (worthFactor(problem) == 1 ? " of " : " percentage points of ") + goal(problem);
  }

  /** The number in {@link #worth}. */
  static String worthDigits(@Nullable Double fall, ResolvedProblem problem) {
    return fall == null ? "" : Digits.number(fall * worthFactor(problem), 4);
  }

  /** The factor from the objective to what is shown: 100 for a return, and otherwise 1. */
  static int worthFactor(ResolvedProblem problem) {
    return problem.objective().kind().dividesByCapital() ? 100 : 1;
  }

  /** Such as "expected result gained", to head a column of {@link #worthDigits}. */
  static String worthUnit(ResolvedProblem problem) {
    ObjectiveKind kind = problem.objective().kind();
    String unit = kind.dividesByCapital() ? "percentage points of " : "";
    return unit + goal(problem) + (kind.maximisesFigure() ? " gained" : " saved");
  }

  static String resultLabel(ResolvedProblem problem) {
    return problem.hasCosts() ? "Expected result, before costs" : "Expected result";
  }

  static String returnLabel(ResolvedProblem problem) {
    return problem.hasCosts() ? "Return on capital, after costs" : "Return on capital";
  }
}
