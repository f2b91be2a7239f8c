package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.report.Block.Fact;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a mix will give on fresh scenarios, in words. */
final class FreshWords {
  /** A limit whose figure moves by more than this share of itself is named. */
  private static final double NOTABLE = 0.01;

  private static final int NAMED_LIMITS = 4;

  private FreshWords() {}

  /** Whether the table flatters a mix that was fitted to it, or may do so for all that is known. */
  static boolean mayFlatter(@Nullable Mix fitted) {
    if (fitted == null) {
      return false;
    }
    FreshFigures fresh = fitted.fresh();
    return fresh == null
        ? fitted.lines().stream().anyMatch(line -> line.exposure() != 0)
        : fresh.material();
  }

  static boolean mayFlatter(Result result) {
    return result.status() != Status.EVALUATED && mayFlatter(result.mix());
  }

  /** Null unless the table flatters the mix enough to tell the reader. */
  static @Nullable FreshFigures material(@Nullable Mix mix) {
    FreshFigures fresh = mix == null ? null : mix.fresh();
    return fresh != null && fresh.material() ? fresh : null;
  }

  /** One sentence on what to expect, and then the remedies. Empty where the optimism is small. */
  static String of(Result result) {
    Mix mix = result.mix();
    FreshFigures fresh = material(mix);
    if (mix == null || fresh == null) {
      return "";
    }
    List<LimitRow> limits = LimitRow.of(mix, result.problem());
    return Phrases.sentences(
        expectation(mix, fresh, limits, result.problem()),
        moreScenarios(fresh, result.scenarios()),
        confidence(limits));
  }

  /** The same for the point of a frontier that the table flatters most. */
  static String of(Frontier frontier) {
    return frontier.points().stream()
        .map(Frontier.Point::mix)
        .filter(mix -> material(mix) != null)
        .map(Objects::requireNonNull)
        .max(
            Comparator.comparingLong(
                mix ->
                    Objects.requireNonNullElse(
                        fresh(mix).scenariosForSmallOptimism(), Long.MAX_VALUE)))
        .map(mix -> ofPoint(mix, frontier.scenarios()))
        .orElse("");
  }

  private static FreshFigures fresh(Mix mix) {
    return Objects.requireNonNull(mix.fresh());
  }

  private static String ofPoint(Mix mix, long scenarios) {
    FreshFigures fresh = fresh(mix);
    return "On fresh scenarios, expect the point that earns %s on a capital of %s to earn %s on %s. %s"
        .formatted(
            Digits.brief(mix.expectedResult()),
            Digits.brief(mix.capital()),
            Digits.brief(fresh.expectedResult()),
            Digits.brief(fresh.capital()),
            moreScenarios(fresh, scenarios));
  }

  /** Why the table flatters the mix, and how large a table would not. */
  private static String moreScenarios(FreshFigures fresh, long scenarios) {
    Long needed = fresh.scenariosForSmallOptimism();
    return "A mix that is fitted to "
        + Digits.count(scenarios, "scenario")
        + " looks better on them than it is"
        + (needed == null
            ? "."
            : "; " + Phrases.about(needed) + " would bring that optimism under 1%.");
  }

  /** The estimates of the totals, however small the optimism. */
  static Fact totals(Mix mix) {
    FreshFigures fresh = mix.fresh();
    return new Fact(
        "On fresh scenarios",
        fresh == null
            ? ""
            : "this mix has an expected result of %s and a capital of %s"
                .formatted(Digits.brief(fresh.expectedResult()), Digits.brief(fresh.capital())));
  }

  private static String expectation(
      Mix mix, FreshFigures fresh, List<LimitRow> limits, ResolvedProblem problem) {
    List<LimitRow> moved =
        limits.stream()
            .filter(limit -> isMoved(limit) || limit.isOverOnFresh())
            .sorted(Comparator.comparingDouble(FreshWords::urgency).reversed())
            .toList();
    List<String> uses =
        moved.stream()
            .filter(limit -> Digits.present(limit.freshUsed()))
            .map(limit -> Digits.percent(limit.freshUsed()) + " of " + name(limit))
            .toList();
    List<String> clauses = new ArrayList<>();
    if (!uses.isEmpty()) {
      int rest = uses.size() - NAMED_LIMITS;
      clauses.add(
          "to use "
              + Phrases.list(uses.stream().limit(NAMED_LIMITS).toList())
              + (rest > 0 ? " (and no larger share of " + Digits.count(rest, "other") + ")" : ""));
    }
    moved.stream()
        .filter(limit -> !Digits.present(limit.freshUsed()))
        .limit(NAMED_LIMITS)
        .forEach(limit -> clauses.add(amount(limit, problem)));
    return "On fresh scenarios, expect this mix "
        + (clauses.isEmpty() ? "" : String.join(", ", clauses) + ", and ")
        + "to earn "
        + against(Digits.brief(fresh.expectedResult()), Digits.brief(mix.expectedResult()))
        + (problem.hasCosts() ? " before costs" : "")
        + ownAim(mix, fresh, problem)
        + ".";
  }

  /** The objective, where the sentence has not given it already. */
  private static String ownAim(Mix mix, FreshFigures fresh, ResolvedProblem problem) {
    Double value = mix.objective().value();
    if (value == null || !Digits.present(fresh.objective())) {
      return "";
    }
    if (problem.objective().kind().dividesByCapital()) {
      return ", for a return on capital of "
          + against(Digits.percent(-fresh.objective()), Digits.percent(-value));
    }
    if (problem.objective().kind().capitalWeight() > 0) {
      LimitRow capital = LimitRow.of(mix, problem).get(problem.objective().limit());
      return isNamedAsCapital(capital, problem)
          ? ""
          : " on a capital of "
              + against(Digits.brief(fresh.capital()), Digits.brief(mix.capital()));
    }
    return problem.objective().utility() == null
        ? ""
        : ", for an %s of %s"
            .formatted(
                Phrases.goal(problem),
                against(Digits.brief(-fresh.objective()), Digits.brief(-value)));
  }

  /** For a limit that has no max above 0 to take a share of. */
  private static String amount(LimitRow limit, ResolvedProblem problem) {
    String figures = against(Digits.brief(limit.fresh()), Digits.brief(limit.figures().value()));
    return isNamedAsCapital(limit, problem)
        ? "to need a capital of " + figures
        : "to reach " + figures + " under " + name(limit);
  }

  private static boolean isNamedAsCapital(LimitRow limit, ResolvedProblem problem) {
    return limit.position() == problem.objective().limit()
        && !limit.measuresVar()
        && !Digits.present(limit.freshUsed());
  }

  private static String against(String fresh, String onTable) {
    return fresh.equals(onTable) ? fresh : fresh + " (not " + onTable + ")";
  }

  private static String confidence(List<LimitRow> limits) {
    List<String> exposed =
        limits.stream()
            .filter(limit -> limit.isOverOnFresh() && limit.figures().confidence() == null)
            .map(limit -> Phrases.quoted(limit.name()))
            .toList();
    return exposed.isEmpty()
        ? ""
        : "To keep within %s, give %s a confidence, such as 0.95."
            .formatted(Phrases.list(exposed, NAMED_LIMITS), exposed.size() == 1 ? "it" : "each");
  }

  private static boolean isMoved(LimitRow limit) {
    double onTable = limit.figures().value();
    return Math.abs(limit.fresh() - onTable) > NOTABLE * Math.abs(onTable);
  }

  private static double urgency(LimitRow limit) {
    if (Digits.present(limit.freshUsed())) {
      return limit.freshUsed();
    }
    return limit.isOverOnFresh() ? 1 : 0;
  }

  private static String name(LimitRow limit) {
    return "the limit " + Phrases.quoted(limit.name());
  }
}
