package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.solver.ExactEvaluation;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One stage of the search for excused scenarios, without the whole numbers. */
record VarStage(Findings findings, SplittableRandom random, Effort effort) {
  private static final int MOST_REPAIRS = 12;

  /** A mix that was found as the effort ran out is still mended so many times. */
  private static final int LATE_REPAIRS = 2;

  /** Runs a way of searching. Under a return on capital, it runs again at each better return. */
  void run(BiConsumer<VarSearch, double[]> way) {
    BestMix best = findings.fractional();
    while (!best.isDecided() && !findings.best().isDecided() && !effort.isOver()) {
      double before = best.value();
      CanonicalProblem priced = best.priced(findings.problem());
      Question question = findings.ask(priced, best.rules());
      ExactEvaluation known = best.mix();
      VarSearch search = new VarSearch(question, random, effort);
      way.accept(
          search, known == null || known.isEmptyBook() ? question.start() : known.exposures());
      repair(search.bestMix(), priced);
      if (!findings.problem().perCapital() || best.value() == before) {
        return;
      }
    }
  }

  /** Measures a mix. While the table refutes it, mends it on the model that the scan has given. */
  private void repair(double @Nullable [] found, CanonicalProblem priced) {
    BestMix best = findings.fractional();
    double[] mix = found;
    for (int round = 0; mix != null; round++) {
      ExactEvaluation measured = findings.measure(mix);
      if (measured == null
          || best.offer(measured)
          || round >= (effort.isOver() ? LATE_REPAIRS : MOST_REPAIRS)) {
        return;
      }
      findings.noteMisled();
      VarSearch search = new VarSearch(findings.ask(priced, best.rules()), random, effort);
      search.finish(mix);
      mix = search.bestMix();
    }
  }
}
