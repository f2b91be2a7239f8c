package io.tailbound.report;

import io.tailbound.problem.EventCondition;
import io.tailbound.problem.Limit;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import java.util.ArrayList;
import java.util.List;

/** A limit in the market's words: AEP or OEP, PML or TVaR, and 1 in 250. */
final class LimitWords {
  static final String TVAR = "TVaR";

  /** Relative. A return period this close to a whole number is that number. */
  private static final double WHOLE_PERIOD = 1e-9;

  private static final int VALUES_NAMED = 4;

  private LimitWords() {}

  /** Such as "1 in 250 OEP PML (peril wind)". */
  static String of(Limit limit, ResolvedProblem problem) {
    return measure(limit) + inBrackets(scope(limit, problem));
  }

  /** The same for the capital, which is a TVaR even where its limit caps the VaR. */
  static String capital(ResolvedProblem problem) {
    Limit limit = problem.capitalLimit();
    return level(limit) + " " + basis(limit) + " " + TVAR + inBrackets(scope(limit, problem));
  }

  /** Such as "1 in 200 AEP TVaR". */
  static String measure(Limit limit) {
    return level(limit)
        + " "
        + basis(limit)
        + " "
        + (limit.measure() == RiskMeasure.VAR ? quantile(limit) : TVAR);
  }

  /** The market says PML of a loss from events, and VaR of a result that is net of premium. */
  static String quantile(Limit limit) {
    return limit.needsEvents() ? "PML" : "VaR";
  }

  static String basis(Limit limit) {
    return limit.basis() == LossBasis.OCCURRENCE ? "OEP" : "AEP";
  }

  static double returnPeriod(Limit limit) {
    double period = 1 / (1 - limit.alpha());
    return Math.abs(period - Math.rint(period)) <= WHOLE_PERIOD * period
        ? Math.rint(period)
        : period;
  }

  /** Such as "1 in 200" or "1 in 2.5", or "97%" where the return period is not a round number. */
  static String level(Limit limit) {
    double period = returnPeriod(limit);
    double tenths = Math.rint(10 * period) / 10;
    return Math.abs(period - tenths) <= WHOLE_PERIOD * period
        ? "1 in " + Digits.whole(tenths)
        : Digits.level(limit.alpha());
  }

  /** Such as "3 lines, zone FL or GA, above the mean"; empty for the whole of the book's loss. */
  static String scope(Limit limit, ResolvedProblem problem) {
    List<String> parts = new ArrayList<>();
    if (limit.lines().size() < problem.lines().size()) {
      parts.add(Digits.count(limit.lines().size(), "line"));
    }
    EventCondition events = limit.events();
    if (events != null) {
      events.where().forEach((column, values) -> parts.add(column + " " + anyOf(values)));
    }
    if (limit.aboveMean()) {
      parts.add("above the mean");
    }
    return String.join(", ", parts);
  }

  /** Explains those of the words that these limits use. */
  static String glossary(List<Limit> limits) {
    List<String> sentences = new ArrayList<>();
    if (limits.stream().anyMatch(limit -> limit.basis() == LossBasis.AGGREGATE)) {
      sentences.add("AEP is a scenario's total loss.");
    }
    if (limits.stream().anyMatch(limit -> limit.basis() == LossBasis.OCCURRENCE)) {
      sentences.add("OEP is the loss from a scenario's largest event.");
    }
    sentences.add(
        limits.stream().anyMatch(Limit::needsEvents)
            ? "Losses on OEP or on chosen events are before premium, and the others net of it."
            : "Losses are net of premium.");
    return String.join(" ", sentences);
  }

  static String inBrackets(String scope) {
    return scope.isEmpty() ? "" : " (" + scope + ")";
  }

  private static String anyOf(List<String> values) {
    return values.size() <= VALUES_NAMED
        ? String.join(" or ", values)
        : values.get(0) + " or " + Digits.count(values.size() - 1, "other");
  }
}
