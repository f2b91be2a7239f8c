package io.tailbound.study;

import io.tailbound.engine.Work;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.simulation.BlockSampler;
import io.tailbound.simulation.DrawnTable;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Seeds;
import io.tailbound.table.MemoryTable;
import io.tailbound.table.ScenarioTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;

/** Draws and solves a model's replications of one size. Each task takes a few of them. */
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
    List<SolvedRun> solved = new ArrayList<>();
    for (int run = first; run < first + runsPerTask() && run <= runs; run++) {
      long seed = Seeds.table(studySeed, rows, run);
      solved.add(SolvedRun.of(problem, tables.apply(seed), rows, run, seed));
    }
    // The book in force is measured last, on the same fresh sample as the runs' mixes.
    List<Mix> mixes = new ArrayList<>(SolvedRun.mixes(solved));
    int count = mixes.size();
    solved.stream().map(SolvedRun::inForce).filter(Objects::nonNull).limit(1).forEach(mixes::add);
    List<TrueFigures> truths =
        new ModelFigures(model, problem).of(mixes, rows, Seeds.table(studySeed, rows, -first));
    return SolvedRun.checked(solved, truths, truths.size() > count ? truths.get(count) : null);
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
}
