package io.tailbound.report;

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
    boolean searched = Phrases.searched(problem);
    String tolerance =
        searched
            ? " (solver.mip_gap is " + Digits.whole(problem.solver().mipGap()) + ")"
            : " (the tolerance is " + Digits.whole(problem.solver().tolerance()) + ")";
    Block facts =
        Block.facts(
            List.of(
                new Fact("Objective", (value.isEmpty() ? "undefined" : value) + formula(problem)),
                new Fact("Lower bound", Digits.number(objective.lowerBound(), PROOF_DIGITS)),
                new Fact("Relative gap", gap.isEmpty() ? "" : gap + tolerance),
                new Fact(
                    "With fractions", Digits.number(objective.fractionalValue(), PROOF_DIGITS))));
    if (result.status() == Status.EVALUATED) {
      return Section.of("Objective", facts);
    }
    if (result.status() == Status.FEASIBLE) {
      return Section.of("No proof of optimality", facts, Block.text(shortfall(mix, problem)));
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
            "The objective is minimised. The lower bound comes from the "
                + (searched ? "search" : "prices")
                + ": on these scenarios, no mix"
                + rivals(mix, problem)
                + " that meets the limits, constraints and bounds is below it."));
  }

  /** Narrows the mixes that a bound holds for, where it does not hold for all that are allowed. */
  private static String rivals(Mix mix, ResolvedProblem problem) {
    boolean tightened =
        mix.limits().stream().anyMatch(limit -> limit.margin() != null && limit.margin() > 0);
    if (problem.objective().kind().dividesByCapital()) {
      return " with at least this capital" + (tightened ? " and the same margins" : "");
    }
    return tightened ? " with the same margins" : "";
  }

  /** How much better than a feasible mix another could be. */
  static String shortfall(Mix mix, ResolvedProblem problem) {
    Double value = mix.objective().value();
    Double bound = mix.objective().lowerBound();
    if (value == null || bound == null || !Digits.present(value - bound)) {
      return "A better mix may exist, and no bound on it is known.";
    }
    return "A better mix may exist, but none"
        + rivals(mix, problem)
        + (problem.objective().kind().maximisesFigure() ? " gains" : " saves")
        + " more than "
        + Phrases.worth(Math.max(value - bound, 0), problem)
        + "."
        + (problem.hasVarLimit()
            ? " With a VaR limit, that bound is often far from what any mix reaches."
            : "");
  }

  /** What the whole numbers cost against fractional shares; empty where that is not known. */
  static String signingCost(Mix mix, ResolvedProblem problem) {
    Double value = mix.objective().value();
    Double fractional = mix.objective().fractionalValue();
    if (value == null || fractional == null || !Digits.present(value - fractional)) {
      return "";
    }
    double cost = Comparison.difference(value, fractional);
    boolean counted =
        mix.changes() != null
            || problem.constraints().stream().anyMatch(c -> c.counts() && Double.isFinite(c.max()));
    // Under a VaR limit the fractional mix comes from a search too.
    String against =
        " against the best fractional mix"
            + (problem.hasVarLimit() ? " found" : "")
            + (counted ? ", with no cap on counts." : ".");
    if (cost <= 0) {
      return "Signing costs nothing" + against;
    }
    String share = Digits.number(100 * cost / Math.abs(fractional), 2);
    boolean relative = !share.isEmpty() && Phrases.worthFactor(problem) == 1;
    return "Signing costs "
        + Phrases.worth(cost, problem)
        + (relative ? " (" + share + "%)" : "")
        + against;
  }

  static Section samplingError(Result result, Mix mix) {
    ObjectiveFigures objective = mix.objective();
    Interval interval = figureInterval(objective, result.problem());
    if (interval == null) {
      return result.status() == Status.STOPPED
          ? Section.NONE
          : Section.of(
              "Sampling error",
              Block.facts(List.of(FreshWords.totals(mix))),
              Block.text("The objective has no error bar here."));
    }
    Long needed = objective.scenariosForOnePercent();
    return Section.of(
        "Sampling error",
        Block.facts(
            List.of(
                new Fact(
                    Phrases.capitalised(estimated(result)),
                    "95% interval " + Phrases.range(interval) + unit(result.problem())),
                FreshWords.totals(mix),
                new Fact(
                    "For an error of 1%",
                    needed == null
                        ? ""
                        : Phrases.about(needed)
                            + " scenarios; this table has "
                            + Digits.count(result.scenarios())))),
        Block.text(
            Phrases.sentences(
                isOfFixedMix(result) && result.status() != Status.EVALUATED
                    ? "This is the error of this mix as it stands. The best mix on other scenarios may differ by more."
                    : "",
                isCentred(objective)
                    ? ""
                    : "The interval allows for the optimism, so it is not centred on the table's figure.")),
        Block.aside(
            "Another set of scenarios from the same model would give somewhat different figures."
                + " The error bars measure that alone, and not any error in the model."
                + optimism(result, mix)));
  }

  /**
   * One sentence on the sampling error. It goes at the top of a report, so that "proven optimal" is
   * not read as "certain".
   */
  static String inBrief(Result result, Mix mix) {
    Interval interval = figureInterval(mix.objective(), result.problem());
    if (interval == null) {
      return "The scenarios are a sample, and no error bar can be given for the "
          + Phrases.goal(result.problem())
          + ".";
    }
    boolean tightened = mix.limits().stream().anyMatch(limit -> limit.margin() != null);
    String allowed = tightened ? " within the tightened limits" : " within the limits";
    return "The scenarios are a sample: under the model, %s is %s%s (95%% interval)."
        .formatted(
            isOfFixedMix(result)
                ? "this mix's " + estimated(result)
                : "the " + estimated(result) + allowed,
            Phrases.briefRange(interval),
            unit(result.problem()));
  }

  /** Whether the interval's middle is the value, to within a hundredth of its width. */
  private static boolean isCentred(ObjectiveFigures objective) {
    Interval interval = objective.interval();
    Double value = objective.value();
    return interval == null
        || value == null
        || Math.abs((interval.low() + interval.high()) / 2 - value)
            <= (interval.high() - interval.low()) / 100;
  }

  /** What the interval is of, such as "best expected result". */
  private static String estimated(Result result) {
    String goal = Phrases.goal(result.problem());
    if (isOfFixedMix(result)) {
      return goal;
    }
    return (result.problem().objective().kind().maximisesFigure() ? "best " : "least ") + goal;
  }

  /** The error of an optimum rests on its prices, which only a convex proof gives. */
  private static boolean isOfFixedMix(Result result) {
    return result.status() != Status.OPTIMAL || Phrases.searched(result.problem());
  }

  private static String optimism(Result result, Mix mix) {
    boolean exposed =
        mix.limits().stream().anyMatch(limit -> limit.binding() && limit.confidence() == null);
    return (result.status() == Status.OPTIMAL || result.status() == Status.FEASIBLE) && exposed
        ? " On fresh scenarios, a limit that binds here is broken about half of the time or more. A confidence on the limit allows for that."
        : "";
  }

  private static String unit(ResolvedProblem problem) {
    return problem.objective().kind().dividesByCapital() ? " per cent" : "";
  }

  /** The objective's interval, in the sign and unit of the figure that the user sees. */
  static @Nullable Interval figureInterval(ObjectiveFigures objective, ResolvedProblem problem) {
    Interval interval = objective.interval();
    if (interval == null || !Digits.present(interval.high() - interval.low())) {
      return null;
    }
    int sign = problem.objective().kind().maximisesFigure() ? -1 : 1;
    return Phrases.scaled(interval, sign * Phrases.worthFactor(problem));
  }

  private static String formula(ResolvedProblem problem) {
    boolean negated = problem.objective().kind().maximisesFigure();
    return (negated ? " (minus the " : " (the ") + Phrases.goal(problem) + ")";
  }
}
