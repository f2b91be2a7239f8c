package io.tailbound.study;

import io.tailbound.engine.Engine;
import io.tailbound.engine.Versions;
import io.tailbound.input.Numbers;
import io.tailbound.simulation.LineProfile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs studies. The answer depends on the study alone, not on the engine or the cluster. */
public final class Studies {
  private Studies() {}

  /** Runs a study. As each step starts, {@code progress} gets a line of text for the user. */
  public static StudyResult run(Engine engine, Study study, Consumer<String> progress) {
    long start = System.nanoTime();
    List<String> warnings = new ArrayList<>(study.warnings());
    List<LineProfile> lines = study.model().profiles(study.problem().capitalLimit().alpha());
    warnings.addAll(theoryWarnings(study, lines));
    Truth truth = GaussianOptimum.of(study.model(), study.problem()).orElse(null);
    if (truth == null) {
      progress.accept(
          "Estimating the truth from " + Numbers.count(study.truthRows()) + " scenarios");
      LargeSolve solve = LargeSolve.of(engine, study);
      truth = solve.truth();
      warnings.addAll(solve.warnings());
    }
    List<SizeFigures> sizes = new ArrayList<>();
    List<Replication> replications = new ArrayList<>();
    for (long rows : study.sizes()) {
      progress.accept(
          "Solving "
              + Numbers.count(study.runs())
              + " samples of "
              + Numbers.count(rows)
              + " scenarios");
      List<Replication> runs = replicate(engine, study, rows);
      Tally tally = new Tally(study, runs);
      sizes.add(tally.figures(truth));
      warnings.addAll(tally.warnings());
      replications.addAll(runs);
    }

    List<@Nullable Double> exposureSlopes = new ArrayList<>();
    IntStream.range(0, lines.size())
        .forEach(i -> exposureSlopes.add(Spreads.slope(sizes, size -> size.exposures().get(i))));
    return new StudyResult(
        study.source(),
        study.seed(),
        study.model().describeCopula(),
        lines,
        study.problem(),
        truth,
        Spreads.slope(sizes, size -> Objects.requireNonNull(size.objective())),
        exposureSlopes,
        sizes,
        replications,
        (System.nanoTime() - start) / 1e9,
        warnings,
        Versions.tailbound(),
        engine.sparkVersion());
  }

  private static List<Replication> replicate(Engine engine, Study study, long rows) {
    Replicator work =
        new Replicator(study.model(), study.problem(), study.seed(), rows, study.runs());
    return engine.run(work.tasks(), work).stream().flatMap(List::stream).toList();
  }

  private static List<String> theoryWarnings(Study study, List<LineProfile> lines) {
    List<String> warnings = new ArrayList<>();
    for (LineProfile line : lines) {
      if (line.sd() == null) {
        warnings.add(
            "Line '"
                + line.name()
                + "' has an infinite variance. While it is held, the optimum converges more slowly than the root of the size, and the intervals do not apply.");
      }
    }
    if (study.problem().limits().stream().anyMatch(limit -> limit.confidence() != null)) {
      warnings.add(
          "A confidence tightens its limit in each run, but not in the truth. The runs are cautious by design, so their intervals cover the truth less often than 95%.");
    }
    return warnings;
  }
}
