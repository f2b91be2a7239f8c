package io.tailbound.report;

import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.report.Block.Fact;
import io.tailbound.result.Interval;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far to trust an answer: the proof on these scenarios, and the error from sampling them. */
final class Proof {
  /** Enough to show the digits on which the objective and its lower bound agree. */
  private static final int PROOF_DIGITS = 10;

  private Proof() {}

  static Section optimality(Result result, Mix mix) {
    ObjectiveFigures objective = mix.objective();
    ResolvedProblem problem = result.problem();
    String value = Digits.number(objective.value(), PROOF_DIGITS);
    String gap = Digits.number(objective.gap(), 2);
    String tolerance = " (the tolerance is " + Digits.whole(problem.solver().tolerance()) + ")";
    Block facts =
        Block.facts(
            List.of(
                new Fact("Objective", (value.isEmpty() ? "undefined" : value) + formula(problem)),
                new Fact("Lower bound", Digits.number(objective.lowerBound(), PROOF_DIGITS)),
                new Fact("Relative gap", gap.isEmpty() ? "" : gap + tolerance)));
    if (result.status() == Status.EVALUATED) {
      return Section.of("Objective", facts);
    }
    if (result.status() != Status.OPTIMAL) {
      return Section.of(
          "No proof of optimality",
          facts,
          Block.text("A better mix may exist. Raise solver.max_scans or solver.time_limit."));
    }
    return Section.of(
        "Proof of optimality",
        facts,
        Block.aside(
            "The objective is minimised. The lower bound comes from the prices: on these"
                + " scenarios, no mix that meets the limits, constraints and bounds is below it."));
  }

  static Section samplingError(Result result, Mix mix) {
    ObjectiveFigures objective = mix.objective();
    if (!Digits.present(objective.stdError())) {
      return result.status() == Status.STOPPED
          ? Section.NONE
          : Section.of("Sampling error", Block.text("The objective has no error bar here."));
    }
    Long needed = objective.scenariosForOnePercent();
    return Section.of(
        "Sampling error",
        Block.facts(
            List.of(
                new Fact(
                    Phrases.capitalised(Phrases.goal(result.problem())), goal(result, objective)),
                new Fact(
                    "For an error of 1%",
                    needed == null
                        ? ""
                        : "about "
                            + Digits.whole(Decimals.rounded(needed, 2).doubleValue())
                            + " scenarios; this table has "
                            + Digits.count(result.scenarios())))),
        Block.aside(
            "Another set of scenarios from the same model would give somewhat different figures."
                + " The error bars measure that alone, and not any error in the model."
                + optimism(result, mix)));
  }

  /** For the top of a report, lest a proof be taken for certainty. Empty with no error bar. */
  static String inBrief(Result result, Mix mix) {
    Objective.Kind kind = result.problem().objective().kind();
    Interval interval = scaled(mix.objective().interval(), kind);
    if (interval == null || !Digits.present(interval.high() - interval.low())) {
      return "";
    }
    double reach = Decimals.rounded((interval.high() - interval.low()) / 2, 2).doubleValue();
    return "The scenarios are a sample, so the "
        + Phrases.goal(result.problem())
        + " is uncertain by ±"
        + Digits.brief(reach)
        + (kind == Objective.Kind.MAX_RORAC ? " percentage points" : "")
        + " (95% interval).";
  }

  private static String optimism(Result result, Mix mix) {
    boolean exposed =
        mix.limits().stream().anyMatch(limit -> limit.binding() && limit.confidence() == null);
    return result.status() == Status.OPTIMAL && exposed
        ? " On fresh scenarios, a limit that binds here is broken about half of the time or more. A confidence on the limit allows for that."
        : "";
  }

  /** The objective's interval, turned to the sign in which the user thinks of it. */
  private static String goal(Result result, ObjectiveFigures objective) {
    Objective.Kind kind = result.problem().objective().kind();
    Interval interval = scaled(objective.interval(), kind);
    if (interval == null) {
      return "";
    }
    return "95% interval "
        + Phrases.range(interval)
        + (kind == Objective.Kind.MAX_RORAC ? " per cent" : "");
  }

  private static @Nullable Interval scaled(@Nullable Interval interval, Objective.Kind kind) {
    if (interval == null || kind == Objective.Kind.MIN_CVAR) {
      return interval;
    }
    double factor = kind == Objective.Kind.MAX_RORAC ? -100 : -1;
    return new Interval(factor * interval.high(), factor * interval.low());
  }

  private static String formula(ResolvedProblem problem) {
    boolean minimised = problem.objective().kind() == Objective.Kind.MIN_CVAR;
    return (minimised ? " (the " : " (minus the ") + Phrases.goal(problem) + ")";
  }
}
