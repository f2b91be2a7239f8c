package io.tailbound.solver;

import io.tailbound.scan.Anchor;
import io.tailbound.scan.ScanRequest;
import java.util.ArrayList;
import java.util.List;

/** Something that scans are run for. Several share each scan. */
public abstract sealed class ScanClient permits Search, Evaluator {
  private final CanonicalProblem goal;
  private final List<Anchor> anchors = new ArrayList<>();
  private double growth = 1;

  ScanClient(CanonicalProblem goal) {
    this.goal = goal;
  }

  public CanonicalProblem goal() {
    return goal;
  }

  /** Chooses the next anchor from a survey that does not cover the whole table. */
  abstract void rehearse(LocalModel survey);

  /** Takes in a survey of the whole table, and either ends or chooses the next anchor. */
  abstract void advance(LocalModel survey);

  abstract boolean wantsScan();

  /** Makes the most of what is known, as no scan will follow. */
  abstract void stop();

  final void aimAt(Anchor anchor) {
    anchors.add(0, anchor);
  }

  /** Latest first. */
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

  final ScanRequest probe(int budget) {
    int end = Math.min(anchors.size(), 1 + ScanRequest.MAX_EARLIER);
    return new ScanRequest(anchors.get(0), List.copyOf(anchors.subList(1, end)), budget);
  }
}
