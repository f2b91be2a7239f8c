package io.tailbound.study;

import io.tailbound.engine.Engine;
import io.tailbound.engine.Versions;
import io.tailbound.input.Numbers;
import io.tailbound.simulation.LineProfile;
import io.tailbound.simulation.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs studies. The answer does not depend on the cluster, but for the order of a table's rows. */
public final class Studies {
  private Studies() {}

  /** Runs a study. As each step starts, {@code progress} gets a line of text for the user. */
  public static StudyResult run(Engine engine, Study study, Consumer<String> progress) {
    long start = System.nanoTime();
    Population population = population(engine, study, progress);
    List<LineProfile> lines = population.lines();
    List<String> warnings = new ArrayList<>(population.warnings());
    if (population.problem().limits().stream().anyMatch(limit -> limit.confidence() != null)) {
      warnings.add(
          "A confidence tightens its limit in each run, but not in the truth. The runs are cautious by design, so their intervals cover the truth less often than 95%.");
    }
    TruthSearch search = population.findTruth(progress);
    Truth truth = search.truth();
    warnings.addAll(search.warnings());
    List<SizeFigures> sizes = new ArrayList<>();
    List<Replication> replications = new ArrayList<>();
    for (long rows : study.sizes()) {
      progress.accept(
          "Solving "
              + Numbers.count(study.runs())
              + " samples of "
              + Numbers.count(rows)
              + " scenarios");
      List<Replication> runs = population.replicate(rows);
      Tally tally = new Tally(population, runs);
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
        population.dependence(),
        lines,
        population.problem(),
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

  private static Population population(Engine engine, Study study, Consumer<String> progress) {
    Model model = study.model();
    if (model != null) {
      return new ModelPopulation(engine, study, model);
    }
    progress.accept("Reading the scenarios");
    return new TablePopulation(engine, study);
  }
}
