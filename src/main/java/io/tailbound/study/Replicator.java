package io.tailbound.study;

import io.tailbound.analysis.Analysis;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.Work;
import io.tailbound.input.InputException;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.simulation.BlockSampler;
import io.tailbound.simulation.DrawnTable;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Seeds;
import io.tailbound.table.MemoryTable;
import io.tailbound.table.ScenarioTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.LongFunction;
import org.apache.spark.TaskContext;

/** Draws and solves the replications of one sample size. Each task takes a few of them. */
record Replicator(Model model, ResolvedProblem problem, long studySeed, long rows, int runs)
    implements Work<ArrayList<Replication>> {
  /** 128 MB. A task does not hold a larger table, but draws it again for each scan. */
  private static final long MAX_HELD_VALUES = 1 << 24;

  /**
   * This many values take a few seconds. That is long enough to hide Spark's overhead for a task,
   * and short enough that no core waits long for the last one.
   */
  private static final long VALUES_PER_TASK = 25_000_000;

  private static final int MAX_RUNS_PER_TASK = 100;
  private static final int LEAST_TASKS = 8;

  int tasks() {
    return (runs - 1) / runsPerTask() + 1;
  }

  private int runsPerTask() {
    int most = Math.min(MAX_RUNS_PER_TASK, runs / LEAST_TASKS);
    return (int) Math.max(1, Math.min(most, VALUES_PER_TASK / values()));
  }

  private long values() {
    return rows * model.lines().size();
  }

  @Override
  @SuppressWarnings("NonApiType") // List is not Serializable
  public ArrayList<Replication> run(int task) {
    int first = task * runsPerTask() + 1;
    LongFunction<ScenarioTable> tables = tables();
    List<Mix> mixes = new ArrayList<>();
    ArrayList<Replication> replications = new ArrayList<>();
    for (int run = first; run < first + runsPerTask() && run <= runs; run++) {
      stopIfKilled();
      long seed = Seeds.table(studySeed, rows, run);
      replications.add(replicate(run, seed, tables.apply(seed), mixes));
    }
    long freshSeed = Seeds.table(studySeed, rows, -first);
    var trueCvars = TrueCvars.of(model, problem, mixes, rows, freshSeed).iterator();
    replications.replaceAll(run -> run.failed() ? run : run.withTrueCvars(trueCvars.next()));
    return replications;
  }

  private static void stopIfKilled() {
    TaskContext task = TaskContext.get();
    if (Thread.currentThread().isInterrupted() || (task != null && task.isInterrupted())) {
      throw new CancellationException("The study's task was stopped.");
    }
  }

  /** Draws the table of a seed. The tables share their arrays, so each overwrites the last. */
  private LongFunction<ScenarioTable> tables() {
    if (values() > MAX_HELD_VALUES) {
      return seed -> new DrawnTable(model, rows, seed, null);
    }
    BlockSampler sampler = new BlockSampler(model);
    double[][] columns = new double[model.lines().size()][(int) rows];
    return seed -> new MemoryTable(model.lines(), sampler.fill(seed, columns), null);
  }

  /** Solves one table. If it has an optimum, the mix is also added to {@code mixes}. */
  private Replication replicate(int run, long seed, ScenarioTable table, List<Mix> mixes) {
    Result result;
    try {
      result = Analysis.solve(problem, table, Progress.NONE);
    } catch (InputException e) {
      return Replication.failure(rows, run, seed, "refused", String.valueOf(e.getMessage()), 0);
    } catch (RuntimeException e) {
      stopIfKilled();
      // A fault in one run is recorded with its seed, so that the other runs are not lost.
      return Replication.failure(rows, run, seed, "error", e.toString(), 0);
    }
    Mix mix = result.mix();
    if (result.status() != Status.OPTIMAL || mix == null || mix.objective().value() == null) {
      String status = result.status().name().toLowerCase(Locale.ROOT);
      return Replication.failure(rows, run, seed, status, result.message(), result.scans());
    }
    mixes.add(mix);
    String why = mix.objective().stdError() == null ? String.join(" ", result.warnings()) : "";
    return Replication.optimum(rows, run, seed, why, result.scans(), mix);
  }
}
