package io.tailbound.benchmark;

import io.tailbound.benchmark.Meter.Reading;
import io.tailbound.engine.Engine;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.input.LocalFiles;
import io.tailbound.storage.Storage;
import io.tailbound.study.Studies;
import io.tailbound.study.Study;
import io.tailbound.study.StudyResult;
import java.util.List;

/** The time of the paper's Gaussian experiment at its largest size. */
final class StudyTime {
  private StudyTime() {}

  static void measure(Bench bench) {
    if (bench.onlyGenerates()) {
      return;
    }
    long runs = bench.scaled(5000);
    String file = bench.root().resolve("conf/paper/gaussian-free.yaml").toString();
    Study study = Study.read(file, new LocalFiles(), List.of("sizes=[100000]", "runs=" + runs));
    measure(bench, study, "local", new LocalEngine(Storage.withoutSession()));
    measure(bench, study, "on Spark", new SparkEngine(bench.spark(), null));
  }

  private static void measure(Bench bench, Study study, String where, Engine engine) {
    List<Reading<StudyResult>> rounds =
        bench.rounds(true, () -> bench.measure(() -> Studies.run(engine, study, step -> {})));
    bench.report(
        "%,d runs of 100,000 scenarios, %s: %.1f s; median of %d; %d failed",
        study.runs(),
        where,
        Bench.median(rounds, Reading::seconds),
        rounds.size(),
        rounds.get(0).value().sizes().get(0).failed());
  }
}
