package io.tailbound.study;

import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Estimate;
import io.tailbound.result.Interval;
import io.tailbound.study.RunCheck.Compared;
import io.tailbound.study.RunCheck.GainCheck;
import io.tailbound.study.Spreads.RunFigure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the replications of one size into its figures and warnings. */
final class Tally {
  /** Relative. A figure within this of its max keeps the limit, as it does for the solver. */
  private static final double BREACH = 1e-8;

  private static final String NO_OPTIMUM =
      "found no optimum (%s), and the other figures leave them out";

  private final Population population;
  private final long rows;
  private final List<Replication> runs;
  private final List<Replication> solved;
  private final List<RunCheck> checks;

  /** The runs must be of one size, and there must be at least one. */
  Tally(Population population, List<Replication> runs) {
    this.population = population;
    this.rows = runs.get(0).rows();
    this.runs = runs;
    this.solved = runs.stream().filter(run -> !run.failed()).toList();
    this.checks = solved.stream().map(Tally::check).toList();
  }

  private static RunCheck check(Replication solved) {
    return Objects.requireNonNull(solved.check());
  }

  SizeFigures figures(@Nullable Truth truth) {
    ResolvedProblem problem = population.problem();
    int lines = solved.isEmpty() ? 0 : problem.lines().size();
    return new SizeFigures(
        rows,
        runs.size(),
        runs.size() - solved.size(),
        solved.isEmpty() ? null : objective(truth),
        IntStream.range(0, lines).mapToObj(line -> exposure(line, truth)).toList(),
        IntStream.range(0, problem.limits().size()).mapToObj(this::held).toList(),
        solved.isEmpty() ? null : means(checks.stream().map(RunCheck::expectedResult).toList()),
        covered(checks.stream().map(RunCheck::gain).toList()),
        covered(checks.stream().map(RunCheck::riskAdjustedGain).toList()));
  }

  private Spread objective(@Nullable Truth truth) {
    return spread(
        run -> new RunFigure(Objects.requireNonNull(run.value()), check(run).interval()),
        truth == null ? null : truth.value());
  }

  private Spread exposure(int line, @Nullable Truth truth) {
    return spread(
        run -> {
          double exposure = run.exposures().get(line);
          return new RunFigure(
              exposure, Interval.around(exposure, run.exposureStdErrors().get(line)));
        },
        truth == null ? null : truth.exposures().get(line));
  }

  private Spread spread(Function<Replication, RunFigure> figure, @Nullable Double truth) {
    return Spreads.of(solved.stream().map(figure).toList(), truth, rows);
  }

  private SizeFigures.LimitHeld held(int position) {
    Limit limit = population.problem().limits().get(position);
    double max = limit.max();
    List<Compared> figures = checks.stream().map(c -> c.limits().get(position).capped()).toList();
    List<Double> truths = present(figures, Compared::truth);
    long kept = truths.stream().filter(truth -> truth <= max + BREACH * Math.abs(max)).count();
    return new SizeFigures.LimitHeld(
        limit.name(),
        limit.confidence(),
        Double.isFinite(max) && !truths.isEmpty() ? (double) kept / truths.size() : null,
        population.measuresExactly(),
        use(present(figures, Compared::table), max),
        use(present(figures, Compared::fresh), max),
        use(truths, max));
  }

  private static @Nullable Double use(List<Double> figures, double max) {
    Double mean = mean(figures);
    return mean != null && max > 0 && Double.isFinite(max) ? mean / max : null;
  }

  private static SizeFigures.Means means(List<Compared> figures) {
    List<Double> estimates = present(figures, Compared::fresh);
    return new SizeFigures.Means(
        Objects.requireNonNull(mean(present(figures, Compared::table))),
        mean(estimates),
        mean(present(figures, Compared::truth)),
        estimates.size());
  }

  private static SizeFigures.@Nullable GainCovered covered(List<GainCheck> gains) {
    List<Double> estimates = new ArrayList<>();
    List<Double> hits = new ArrayList<>();
    for (GainCheck gain : gains) {
      Estimate estimate = gain.estimate();
      Double truth = gain.truth();
      if (estimate != null) {
        estimates.add(estimate.value());
      }
      if (estimate != null && truth != null) {
        hits.add(Spreads.covers(estimate.interval(), truth) ? 1.0 : 0.0);
      }
    }
    List<Double> truths = present(gains, GainCheck::truth);
    return estimates.isEmpty() && truths.isEmpty()
        ? null
        : new SizeFigures.GainCovered(mean(estimates), mean(truths), hits.size(), mean(hits));
  }

  private static <T> List<Double> present(List<T> runs, Function<T, @Nullable Double> figure) {
    return runs.stream().map(figure).filter(Objects::nonNull).toList();
  }

  private static @Nullable Double mean(List<Double> figures) {
    return figures.isEmpty() ? null : figures.stream().mapToDouble(x -> x).sum() / figures.size();
  }

  /** One warning for each way in which runs failed, gave no interval or stayed unproven. */
  List<String> warnings() {
    Map<String, List<Replication>> failures =
        runs.stream()
            .filter(Replication::failed)
            .collect(Collectors.groupingBy(Replication::status, TreeMap::new, Collectors.toList()));
    List<String> warnings = new ArrayList<>();
    failures.forEach(
        (status, failed) -> warnings.add(warning(failed, NO_OPTIMUM.formatted(status))));
    List<Replication> bare = solved.stream().filter(run -> check(run).interval() == null).toList();
    if (!bare.isEmpty()) {
      warnings.add(
          warning(bare, "gave no interval for the objective, and its coverage leaves them out"));
    }
    List<Replication> unproven =
        solved.stream().filter(r -> r.status().equals("feasible")).toList();
    if (!unproven.isEmpty()) {
      warnings.add(
          warning(unproven, "found a mix that is not proven best, and the figures count it"));
    }
    return warnings;
  }

  private String warning(List<Replication> some, String what) {
    Replication first = some.get(0);

    return String.format(
            Locale.ROOT,
            "At %,d scenarios, %,d of %,d runs %s. The first has seed %d. %s",
            rows,
            some.size(),
            runs.size(),
            what,
            first.seed(),
            first.message())
        .strip();
  }
}
