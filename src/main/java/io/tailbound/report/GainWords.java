package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Estimate;
import io.tailbound.result.Gain;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import java.util.function.Predicate;

/** Answers whether a change from the book in force is a real gain, or the luck of the table. */
final class GainWords {
  static final String QUESTION = "Is the gain real";

  private GainWords() {}

  /** Empty where nothing changes. */
  static String of(Result result) {
    Mix mix = result.mix();
    Mix current = Comparison.inForce(result);
    if (mix == null || current == null) {
      return "";
    }
    if (mix.gain() == null) {
      return new Changes(mix, current, result.problem()).count() == 0
          ? ""
          : whyUnknown(mix, current);
    }
    String answer = of(mix, current, result.problem(), rule -> true);
    return answer.isEmpty() || result.status() != Status.EVALUATED
        ? answer
        : answer + " That assumes that the mix was not fitted to these scenarios.";
  }

  static String whyUnknown(Mix mix, Mix current) {
    if (mix.objective().value() == null || current.objective().value() == null) {
      return "Not known: the objective is undefined for "
          + (mix.objective().value() == null ? "this mix." : "the book in force.");
    }
    return mix.objective().stdError() != null && current.objective().stdError() == null
        ? "Not known: the book in force has no error bar, as its tail is too thin or too heavy."
        : "Not known: no estimate for fresh scenarios can be trusted. Evaluate this mix on other scenarios.";
  }

  /** Empty with no estimate too. The book in force is held only to the rules that apply. */
  static String of(Mix mix, Mix current, ResolvedProblem problem, Predicate<RuleRow> applies) {
    Gain gain = mix.gain();
    if (gain == null || new Changes(mix, current, problem).count() == 0) {
      return "";
    }
    List<RuleRow> broken = RuleRow.broken(mix, problem);
    String fault = broken.isEmpty() ? faultInForce(mix, current, problem, applies) : "";
    return Phrases.sentences(verdict(gain, broken, fault), size(gain, problem));
  }

  /** The comparison is fair only between two mixes that both meet the rules. */
  private static String verdict(Gain gain, List<RuleRow> broken, String fault) {
    return switch (gain.finding()) {
      case BETTER ->
          broken.isEmpty() ? "Yes." : "Yes, but this mix breaks " + RuleRow.describe(broken) + ".";
      case UNCLEAR ->
          "Not shown: the difference is within the sampling error."
              + (fault.isEmpty() ? "" : " The reason to change is that " + fault + ".");
      case WORSE ->
          fault.isEmpty()
              ? "No: the book in force does better."
              : "It is a cost, paid because " + fault + ".";
    };
  }

  /** Why the book in force is not allowed; empty if it is. */
  private static String faultInForce(
      Mix mix, Mix current, ResolvedProblem problem, Predicate<RuleRow> applies) {
    List<RuleRow> broken = RuleRow.broken(current, problem).stream().filter(applies).toList();
    if (!broken.isEmpty()) {
      return "the book in force breaks " + RuleRow.describe(broken);
    }
    List<String> narrow =
        LimitRow.of(mix, problem).stream()
            .filter(limit -> limit.isInMargin(current.limits().get(limit.position()).value()))
            .map(limit -> Phrases.quoted(limit.name()))
            .toList();
    return narrow.isEmpty()
        ? ""
        : "the book in force is within the margin that the confidence sets on "
            + Phrases.list(narrow);
  }

  private static String size(Gain gain, ResolvedProblem problem) {
    Estimate judged = gain.judged();
    String plain = Digits.brief(gain.objective().value() * Phrases.worthFactor(problem));
    boolean charged = !plain.equals(Digits.brief(judged.value() * Phrases.worthFactor(problem)));
    boolean loses = judged.value() < 0;
    double factor = (loses ? -1 : 1) * Phrases.worthFactor(problem);
    return "On fresh scenarios the change %s %s%s (95%% interval %s)%s."
        .formatted(
            verb(loses, problem),
            Digits.brief(factor * judged.value()),
            Phrases.ofGoal(problem),
            Phrases.briefRange(Phrases.scaled(judged.interval(), factor)),
            charged ? charge(gain, problem) : "");
  }

  private static String charge(Gain gain, ResolvedProblem problem) {
    double plain = gain.objective().value();
    return ", once the tail loss that the table hides is priced in; without that, it %s %s"
        .formatted(
            verb(plain < 0, problem), Digits.brief(Math.abs(plain) * Phrases.worthFactor(problem)));
  }

  private static String verb(boolean loses, ResolvedProblem problem) {
    if (problem.objective().kind().maximisesFigure()) {
      return loses ? "loses" : "gains";
    }
    return loses ? "adds" : "saves";
  }
}
