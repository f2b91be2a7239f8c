package io.tailbound.inference;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;

/** The warnings of a solve, in words. */
public final class Warnings {
  static final String NOT_UNIQUE =
      "The optimum may not be unique: some lines can stand in for each other, or have no effect. "
          + "The objective is proven, but the exposures have no error bars.";

  static final String RUIN =
      "The mix is held back by its single worst scenario, which takes all the wealth. "
          + "A fresh scenario could be worse, so there are no error bars.";

  static final String OVERFITTED =
      "The mix is fitted so closely to the few scenarios in a tail that it will do far worse on fresh ones, "
          + "and no estimate of how much can be trusted. Simulate more scenarios, or lower alpha.";

  static final String NO_BARS_TO_RESAMPLE =
      "The search fitted the mix to this table, so it will look better here than on fresh scenarios. "
          + "Without error bars there is no estimate of how much. Check it on those with evaluate.";

  public static final String NOT_RESAMPLED =
      "The mix will look better here than on fresh scenarios. There is no estimate of how much, as the time "
          + "ran out or the resamples gave no sound mix. Check it on fresh scenarios with evaluate.";

  public static final String FLAT_UTILITY =
      "The utility is nearly flat at this mix's results, so a mix that earns far more may have the same "
          + "objective to the tolerance. Lower objective.utility.risk_aversion.";

  private Warnings() {}

  /**
   * Says why nothing is written. The means are those of the lines' results, with their premiums.
   */
  public static String emptyBook(ResolvedProblem problem, double[] means) {
    String why;
    if (problem.values() == Values.LOSSES
        && problem.lines().stream().allMatch(line -> line.premium() == 0)) {
      why =
          "The table holds losses and no line has a premium, so each can only lose. Give the premiums under 'lines', or in its terms file.";
    } else if (Arrays.stream(means).allMatch(mean -> mean <= 0)) {
      why =
          "No line earns more than it loses on average. Check the premiums, their units and scenarios.values.";
    } else {
      why =
          "Some lines earn on average, so the cause is in the bounds, the limits or the objective and its costs.";
    }
    return "The best mix is the empty book: no allowed mix does better than writing nothing. "
        + why;
  }

  /** The free lines are those that were fitted to this tail. */
  static String thinTail(
      String limit, double scenarios, boolean periods, int freeLines, boolean noErrors) {
    String lines = freeLines > 1 ? " to fit " + freeLines + " lines" : "";
    String effect = noErrors ? "It has no error bar" : "Its error bar is rough";
    String flattery =
        freeLines > 1 ? ", and the mix will look better here than on fresh scenarios" : "";
    String exposures = freeLines > 0 ? ". The exposures have no error bars" : "";
    return "Too few tail scenarios: limit '"
        + limit
        + "' rests on about "
        + Wording.round(scenarios, 3, RoundingMode.HALF_EVEN).stripTrailingZeros().toPlainString()
        + lines
        + (periods ? ", as the samples of one period count for little more than one. " : ". ")
        + effect
        + flattery
        + exposures
        + ". Simulate more "
        + (periods ? "periods" : "scenarios")
        + ", or lower alpha.";
  }

  public static String heavyLines(List<String> lines) {
    return (lines.size() == 1 ? "The error bar of line " : "The error bars of lines ")
        + Wording.names(lines)
        + (lines.size() == 1 ? " is" : " are")
        + " too narrow: with so heavy a tail, a 95% interval holds the best exposure only about 85 times in 100.";
  }

  static String heavyTail(List<String> limits) {
    String subject =
        limits.isEmpty() ? "the objective's terms" : "the loss under " + Wording.names(limits);
    return "The tail of "
        + subject
        + " is so heavy that its variance looks infinite. "
        + "Figures that rest on it have no error bars, and settle slowly as scenarios are added.";
  }

  static String ties(List<String> limits) {
    return "Many scenarios tie at the VaR of "
        + Wording.names(limits)
        + ", so the optimum and its prices may not be unique. The exposures have no error bars.";
  }

  /** A cost or a utility that curves can fix the optimum without a limit. */
  static String slack(List<String> limits, boolean curved) {
    return (limits.size() == 1
            ? "Limit " + Wording.names(limits) + " is not active"
            : "No limit is active")
        + ": more capital would not change the answer"
        + (curved ? "." : ", and the optimum may not be unique.");
  }

  static String manyLines(int free, int most) {
    return free + " lines are off their bounds. Exposures get error bars only up to " + most + ".";
  }

  /** The ratio is that of the limit's CVaR to its max. */
  public static String hiddenTail(String limit, double ratio) {
    return "Limit '"
        + limit
        + "' caps the VaR, and says nothing of the losses beyond it. Their mean, the CVaR, is "
        + Wording.round(ratio, 2, RoundingMode.HALF_EVEN).toPlainString()
        + " times the limit. An optimiser moves losses there, so consider a CVaR limit as well.";
  }

  public static String doubtfulMargin(String limit) {
    return "The confidence of limit '"
        + limit
        + "' is not assured: its margin rests on an error bar "
        + "that does not hold here. Check the mix on fresh scenarios with evaluate.";
  }

  public static String confidenceMissed(String limit, double confidence) {
    return "Limit '"
        + limit
        + "' holds on these scenarios, but too narrowly for them to show it with a confidence of "
        + Wording.number(confidence)
        + ".";
  }
}
