package io.tailbound.study;

import io.tailbound.problem.Limit;
import io.tailbound.simulation.GaussianBook;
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
  /** Relative. A CVaR within this of its max keeps the limit, as it does for the solver. */
  private static final double BREACH = 1e-8;

  private static final String NO_OPTIMUM =
      "found no optimum (%s), and the other figures leave them out";

  private final Study study;
  private final long rows;
  private final List<Replication> runs;
  private final List<Replication> solved;

  /** The runs must be of one size, and there must be at least one. */
  Tally(Study study, List<Replication> runs) {
    this.study = study;
    this.rows = runs.get(0).rows();
    this.runs = runs;
    this.solved = runs.stream().filter(run -> !run.failed()).toList();
  }

  SizeFigures figures(@Nullable Truth truth) {
    int lines = solved.isEmpty() ? 0 : study.problem().lines().size();
    return new SizeFigures(
        rows,
        runs.size(),
        runs.size() - solved.size(),
        solved.isEmpty() ? null : objective(truth),
        IntStream.range(0, lines).mapToObj(line -> exposure(line, truth)).toList(),
        IntStream.range(0, study.problem().limits().size()).mapToObj(this::held).toList());
  }

  private Spread objective(@Nullable Truth truth) {
    return spread(
        run -> new RunFigure(Objects.requireNonNull(run.value()), run.stdError()),
        truth == null ? null : truth.value());
  }

  private Spread exposure(int line, @Nullable Truth truth) {
    return spread(
        run -> new RunFigure(run.exposures().get(line), run.exposureStdErrors().get(line)),
        truth == null ? null : truth.exposures().get(line));
  }

  private Spread spread(Function<Replication, RunFigure> figure, @Nullable Double truth) {
    return Spreads.of(solved.stream().map(figure).toList(), truth, rows);
  }

  private SizeFigures.LimitHeld held(int position) {
    Limit limit = study.problem().limits().get(position);
    int measured = 0;
    int kept = 0;
    for (Replication run : solved) {
      Double cvar = run.trueCvars().get(position);
      if (cvar != null && Double.isFinite(limit.max())) {
        measured++;
        kept += cvar <= limit.max() + BREACH * Math.abs(limit.max()) ? 1 : 0;
      }
    }
    return new SizeFigures.LimitHeld(
        limit.name(),
        limit.confidence(),
        measured == 0 ? null : (double) kept / measured,
        GaussianBook.fits(study.model()));
  }

  /** One warning for each status with which runs failed, and one if some gave no interval. */
  List<String> warnings() {
    Map<String, List<Replication>> failures =
        runs.stream()
            .filter(Replication::failed)
            .collect(Collectors.groupingBy(Replication::status, TreeMap::new, Collectors.toList()));
    List<String> warnings = new ArrayList<>();
    failures.forEach(
        (status, failed) -> warnings.add(warning(failed, NO_OPTIMUM.formatted(status))));
    List<Replication> bare = solved.stream().filter(run -> run.stdError() == null).toList();
    if (!bare.isEmpty()) {
      warnings.add(
          warning(bare, "gave no interval for the objective, and its coverage leaves them out"));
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
