package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.ScanRequest;
import java.util.ArrayList;
import java.util.List;

/** Something that scans are run for: a search or an evaluation. Several clients share each scan. */
public abstract sealed class ScanClient permits Search, Evaluator {
  private final CanonicalProblem problem;
  private final List<Anchor> anchors = new ArrayList<>();
  private double growth = 1;

  ScanClient(CanonicalProblem problem) {
    this.problem = problem;
  }

  public CanonicalProblem problem() {
    return problem;
  }

  /** Chooses the next anchor from a model of part of the table, such as the pilot. */
  abstract void warmUp(LocalModel model);

  /** Takes in a model of the whole table, and either ends or chooses the next anchor. */
  abstract void advance(LocalModel model);

  abstract boolean wantsScan();

  /** Makes the most of what is known, as no scan will follow. */
  abstract void stop();

  final void aimAt(Anchor anchor) {
    anchors.add(0, anchor);
  }

  /** The anchors so far, latest first. */
  final List<Anchor> anchors() {
    return anchors;
  }

  /** The share of the standard budget that the next scan should keep. */
  final double growth() {
    return growth;
  }

  final void grow(double factor) {
    growth *= factor;
  }

  final ScanRequest request(int budget) {
    int end = Math.min(anchors.size(), 1 + ScanRequest.MAX_EARLIER);
    return new ScanRequest(anchors.get(0), List.copyOf(anchors.subList(1, end)), budget);
  }
}
