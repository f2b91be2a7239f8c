package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.LocalModel;
import io.tailbound.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Measures a search's mixes on the whole table, and keeps the model from the latest scan. */
final class Measurer {
  /** A relaxation starts with the tangents of only so many of the latest mixes. */
  private static final int MOST_SEEN = 30;

  private final Solver solver;
  private final CanonicalProblem problem;
  private final List<Question.Seen> seen = new ArrayList<>();
  private final double[] units;
  private LocalModel model;
  private double[] start;
  private double growth = 1;

  /** The problem must track every limit. */
  Measurer(Solver solver, CanonicalProblem problem, LocalModel model, double[] start) {
    this.solver = solver;
    this.problem = problem;
    this.model = model;
    this.start = start;
    units = model.exposureUnits(problem, start);
  }

  /** Takes in a mix that was measured elsewhere. */
  void note(ExactEvaluation mix) {
    model = mix.model();
    start = mix.exposures();
    double[][] tangents = new double[problem.tails().size()][];
    for (int tail = 0; tail < tangents.length; tail++) {
      tangents[tail] = problem.tracks(tail) ? mix.part(tail).gradient() : new double[0];
    }
    seen.add(0, new Question.Seen(start, tangents));
  }

  /** Null if the scans have run out. */
  @Nullable ExactEvaluation measure(double[] mix) {
    ExactEvaluation measured = solver.measure(problem, mix, model, growth);
    if (measured != null) {
      note(measured);
    }
    return measured;
  }

  /** A model has allowed a mix that the table does not, so the next scans keep more rows. */
  void noteMisled() {
    growth *= 2;
  }

  Question ask(CanonicalProblem posed, NonconvexRules rules) {
    List<Question.Seen> latest = List.copyOf(seen.subList(0, Math.min(seen.size(), MOST_SEEN)));
    return new Question(posed, rules, model, start, latest, units);
  }
}
