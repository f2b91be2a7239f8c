package io.tailbound.study;

import io.tailbound.analysis.Analysis;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.spark.RunningTask;
import io.tailbound.input.InputException;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.table.ScenarioTable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * A run whose mix is yet to be measured under the population.
 *
 * @param mix null for a run that failed
 * @param inForce the book in force on the run's table, if there is one
 */
record SolvedRun(Replication run, @Nullable Mix mix, @Nullable Mix inForce) {

  static SolvedRun of(ResolvedProblem problem, ScenarioTable table, long rows, int run, long seed) {
    stopIfKilled();
    Result result;
    try {
      result = Analysis.solve(problem, table, Progress.NONE);
    } catch (InputException e) {
      return failed(Replication.failure(rows, run, seed, "refused", "" + e.getMessage(), 0));
    } catch (RuntimeException e) {
      stopIfKilled();
      // A fault in one run is recorded with its seed, so that the other runs are not lost.
      return failed(Replication.failure(rows, run, seed, "error", e.toString(), 0));
    }
    String status = result.status().name().toLowerCase(Locale.ROOT);
    Mix mix = optimum(result);
    if (mix == null) {
      return failed(Replication.failure(rows, run, seed, status, result.message(), result.scans()));
    }
    String why = mix.objective().interval() == null ? String.join(" ", result.warnings()) : "";
    return new SolvedRun(
        Replication.optimum(rows, run, seed, status, why, result.scans(), mix),
        mix,
        result.current());
  }

  private static SolvedRun failed(Replication run) {
    return new SolvedRun(run, null, null);
  }

  /** The mix that a user would act on: a proven optimum, or the best that a search found. */
  static @Nullable Mix optimum(Result result) {
    Mix mix = result.mix();
    boolean stands = result.status() == Status.OPTIMAL || result.status() == Status.FEASIBLE;
    return stands && mix != null && mix.objective().value() != null ? mix : null;
  }

  private static void stopIfKilled() {
    if (Thread.currentThread().isInterrupted() || RunningTask.isKilled()) {
      throw new CancellationException("The study's task was stopped.");
    }
  }

  static List<Mix> mixes(List<SolvedRun> runs) {
    return runs.stream().map(SolvedRun::mix).filter(Objects::nonNull).toList();
  }

  /** Completes the runs with the true figures of their {@link #mixes}, and of the book in force. */
  @SuppressWarnings("NonApiType") // List is not Serializable
  static ArrayList<Replication> checked(
      List<SolvedRun> runs, List<TrueFigures> ofMixes, @Nullable TrueFigures ofInForce) {
    Iterator<TrueFigures> truths = ofMixes.iterator();
    ArrayList<Replication> checked = new ArrayList<>();
    for (SolvedRun solved : runs) {
      Mix mix = solved.mix;
      checked.add(
          mix == null
              ? solved.run
              : solved.run.with(RunCheck.of(mix, truths.next(), solved.inForce, ofInForce)));
    }
    return checked;
  }
}
