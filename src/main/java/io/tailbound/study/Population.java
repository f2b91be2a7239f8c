package io.tailbound.study;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.simulation.LineProfile;
import java.util.List;
import java.util.function.Consumer;

/** What a study's runs are drawn from: a model of laws, or a scenario table. */
interface Population {
  /** The study's problem, on this population's lines. */
  ResolvedProblem problem();

  List<LineProfile> lines();

  /** How the lines depend on each other, in words. */
  String dependence();

  /** What is valid, but may not be what the user meant or may blur the study's figures. */
  List<String> warnings();

  /** Finds the optimum. If that takes a while, {@code progress} first gets a line of text. */
  TruthSearch findTruth(Consumer<String> progress);

  /** Draws and solves every run of one size, and measures each run's mix. */
  List<Replication> replicate(long rows);

  /** False where a mix's true figures are estimated on a large, fresh sample. */
  boolean measuresExactly();
}
