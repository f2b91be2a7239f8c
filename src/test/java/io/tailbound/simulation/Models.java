package io.tailbound.simulation;

import io.tailbound.input.Document;
import io.tailbound.input.FileAccess;
import io.tailbound.input.LocalFiles;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.study.Study;
import java.util.Arrays;
import java.util.List;

/** The models and studies that the tests share. */
public final class Models {
  public static final FileAccess FILES = new LocalFiles();

  private Models() {}

  public static Model parse(String yaml) {
    return ModelFile.read(Document.parse(yaml, "model.yaml"));
  }

  public static Model paper(String name) {
    return Model.read("conf/paper/" + name + ".yaml", FILES);
  }

  public static Study paperStudy(String name, String... overrides) {
    return Study.read("conf/paper/" + name + ".yaml", FILES, List.of(overrides));
  }

  public static ResolvedProblem problem(Model model, String yaml) {
    return Problem.of(Document.parse(yaml, "problem.yaml"), FILES).resolve(model.lines());
  }

  public static double[][] draw(Model model, int rows, long seed) {
    return new BlockSampler(model).fill(seed, new double[model.lines().size()][rows]);
  }

  /** The mean of the largest losses, for a tail that is a whole number of them. */
  public static double cvar(double[] losses, double alpha) {
    long tail = Math.round(losses.length * (1 - alpha));
    return Arrays.stream(losses).sorted().skip(losses.length - tail).average().orElseThrow();
  }
}
