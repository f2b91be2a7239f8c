package io.tailbound.analysis;

import io.tailbound.branching.RuleSearch;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Verdict;
import io.tailbound.inference.Wording;
import io.tailbound.input.InputException;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.Relief;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How a search ended, in words, with what stands in the way of an optimum. */
record Explanation(String message, List<String> conflict, List<Relief> reliefs) {
  /** A line takes part in an endless direction if it has this share of the largest part. */
  private static final double LEAST_PART = 1e-6;

  private static Explanation saying(String message) {
    return new Explanation(message, List.of(), List.of());
  }

  /**
   * Explains an answer. ConflictDiagnosis may run further scans.
   *
   * @throws InputException if the objective turned out to be undefined
   */
  static Explanation of(ResolvedProblem problem, Solver solver, FinishedSearch answer) {
    Search search = answer.search();
    RuleSearch.Outcome underRules = answer.underRules();
    boolean undefined =
        answer.verdict() == Verdict.NO_RETURN || answer.verdict() == Verdict.NO_CAPITAL;
    if (underRules != null && !undefined) {
      return ofRules(problem, solver, underRules, answer.isTightened());
    }
    return switch (answer.verdict()) {
      case OPTIMAL -> saying("No allowed mix does better on these scenarios.");
      case INFEASIBLE -> infeasible(problem, new ConflictDiagnosis(solver, answer));
      case UNBOUNDED -> unbounded(problem, search);
      case NO_RETURN ->
          throw new InputException(
              "objective.kind is max-rorac, but no allowed mix earns more than its costs, so there is no return "
                  + "to maximise. Check the premiums and scenarios.values, or use max-result.");
      case NO_CAPITAL ->
          throw new InputException(
              "objective.kind is max-rorac, but an allowed mix earns more than its costs on no positive capital, so "
                  + "its return is undefined. Set above_mean: true on the capital's limit, or use max-result.");
      case UNDECIDED -> stopped(solver, search);
    };
  }

  private static Explanation ofRules(
      ResolvedProblem problem, Solver solver, RuleSearch.Outcome outcome, boolean tightened) {
    if (outcome.verdict() == Verdict.OPTIMAL) {
      return saying(
          "No allowed mix%s does better on these scenarios by more than %s%%."
              .formatted(
                  solver.problem().perCapital() ? " with at least this capital" : "",
                  Wording.number(100 * problem.solver().mipGap())));
    }
    if (outcome.verdict() == Verdict.INFEASIBLE) {
      String message =
          "No mix is allowed: %s cannot hold%s within the bounds%s."
              .formatted(
                  Wording.names(outcome.conflict()),
                  outcome.conflict().size() == 1 ? "" : " together",
                  tightened ? ", with the margin that confidence needs" : "");
      return new Explanation(message, outcome.conflict(), List.of());
    }
    return saying(
        (outcome.best() == null
                ? "No allowed mix was found, and none was ruled out. "
                : "The mix meets every rule and is the best found, but is not proven best. ")
            + whyUnproven(problem, solver));
  }

  private static String whyUnproven(ResolvedProblem problem, Solver solver) {
    if (solver.isOutOfTime() || solver.isOutOfScans()) {
      return whyStopped(solver);
    }
    if (problem.hasVarLimit()) {
      return "A VaR limit is not convex, so the search can miss a better mix.";
    }
    return problem.solver().timeLimit() == null
        ? "The search ended before a proof. With solver.time_limit it goes on for that long."
        : "The search could go no further.";
  }

  private static Explanation stopped(Solver solver, Search search) {
    if (search.overflowed()) {
      throw new InputException(
          "objective.utility.risk_aversion is too large for these amounts: the utility overflows even at the best "
              + "mix that was found. For an exponential utility, try about 1 over the size of a bad year's loss.");
    }
    return saying(
        whyStopped(solver)
            + (search.best() == null
                ? " No feasible mix was found."
                : " The mix is feasible, and the best one found."));
  }

  static String whyStopped(Solver solver) {
    if (solver.isOutOfTime()) {
      return "Stopped by solver.time_limit before a proof.";
    }
    return solver.isOutOfScans()
        ? "Stopped by solver.max_scans before a proof."
        : "Stopped before a proof, by rounding. Look for an amount of absurd size, or try a larger solver.tolerance.";
  }

  private static Explanation infeasible(ResolvedProblem problem, ConflictDiagnosis diagnosis) {
    if (diagnosis.involvesWealth()) {
      String needed =
          diagnosis.reliefs().stream()
              .filter(relief -> relief.name().equals(CanonicalProblem.WEALTH))
              .map(
                  relief ->
                      " The least worst-case loss is "
                          + Wording.number(relief.needed(), RoundingMode.CEILING)
                          + ".")
              .findFirst()
              .orElse("");
      List<String> others =
          diagnosis.conflict().stream()
              .filter(name -> !name.equals(CanonicalProblem.WEALTH))
              .toList();
      throw new InputException(
          "objective.utility.wealth is too small: no mix allowed by "
              + Wording.names(others)
              + " keeps wealth positive in every scenario."
              + needed
              + " Raise the wealth, or allow a smaller book.");
    }
    boolean hasConfidence = problem.limits().stream().anyMatch(limit -> limit.confidence() != null);
    String caveat =
        (problem.hasWholeNumbers() || problem.hasVarLimit()) && !diagnosis.reliefs().isEmpty()
            ? " Whole numbers and VaR limits are left out of that, and may need more."
            : "";
    return new Explanation(
        diagnosis.message(hasConfidence) + caveat, diagnosis.conflict(), diagnosis.reliefs());
  }

  private static Explanation unbounded(ResolvedProblem problem, Search search) {
    ColumnStatistics statistics = search.model().statistics();
    double[] parts = new double[problem.lines().size()];
    Arrays.setAll(parts, line -> Math.abs(search.ray()[line]) * statistics.magnitude(line));
    double least = LEAST_PART * Arrays.stream(parts).max().orElse(0);
    List<String> lines =
        IntStream.range(0, parts.length)
            .filter(line -> parts[line] > least)
            .mapToObj(line -> problem.lines().get(line).name())
            .toList();
    String bound =
        IntStream.range(0, parts.length)
            .filter(line -> parts[line] > least)
            .mapToObj(line -> search.ray()[line] > 0 ? "a max" : "a min")
            .distinct()
            .collect(Collectors.joining(" or "));
    String message =
        "There is no best mix: "
            + Wording.names(lines)
            + " can grow without end, and no limit stops "
            + (lines.size() == 1 ? "it. Give it " : "them. Give them ")
            + bound
            + ", under bounds or lines.";
    if (problem.values() == Values.RESULTS
        && hasNoNegativeValue(problem, search.model().overview())) {
      message +=
          " No value seen in the table is negative: if they are losses, set scenarios.values: losses.";
    }
    return new Explanation(message, lines, List.of());
  }

  private static boolean hasNoNegativeValue(ResolvedProblem problem, Sample rows) {
    return IntStream.range(0, rows.width())
        .allMatch(
            line ->
                IntStream.range(0, rows.size())
                    .allMatch(row -> rows.value(row, line) >= problem.lines().get(line).premium()));
  }
}
