package io.tailbound.study;

import io.tailbound.input.Credentials;
import io.tailbound.input.Document;
import io.tailbound.input.FileAccess;
import io.tailbound.input.Node;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.ModelFile;
import io.tailbound.simulation.Simulation;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Reads and checks a study file. */
final class StudyFile {
  private static final int MAX_RUNS = 1_000_000;

  /**
   * The most that runs * sizes * lines may be. The driver holds every exposure of every run, with
   * its standard error, and then writes them all as text.
   */
  private static final long MAX_EXPOSURES = 5_000_000;

  /** With 100 times the rows, the truth's error is a tenth of the error at the largest size. */
  private static final long TRUTH_ROWS_PER_ROW = 100;

  private static final long LEAST_TRUTH_ROWS = 1_000_000;
  private static final long MOST_TRUTH_ROWS = 1_000_000_000;

  private StudyFile() {}

  static Study read(String location, FileAccess files, List<String> overrides) {
    Node root = Document.read(location, files, overrides);
    root.allow("format_version", "model", "problem", "sizes", "runs", "seed", "truth_rows");
    ModelFile.checkVersion(root);
    Node modelEntry = root.get("model");
    Model model =
        modelEntry.isMap()
            ? ModelFile.read(modelEntry)
            : Model.read(modelEntry.location(files), files);
    Problem problem = problem(root.get("problem"), files);
    List<Long> sizes = sizes(root.get("sizes"));
    int runs = runs(root.get("runs"), sizes.size(), model.lines().size());
    long seed = root.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 1);
    long usual = TRUTH_ROWS_PER_ROW * Collections.max(sizes);
    usual = Math.max(LEAST_TRUTH_ROWS, Math.min(MOST_TRUTH_ROWS, usual));
    long truthRows = root.whole("truth_rows", 2, Simulation.MAX_ROWS, usual);
    ResolvedProblem resolved = problem.resolve(model.lines());
    if (resolved.needsEvents() || resolved.hasVarLimit() || resolved.hasWholeNumbers()) {
      throw root.get("problem")
          .error(
              "a study cannot have limits on events or on the VaR, nor whole numbers, since the paper's theory does not cover them. Remove those keys.");
    }
    return new Study(
        Document.isInline(location) ? "the inline JSON" : Credentials.hide(location),
        model,
        resolved,
        problem.warnings(model.lines()),
        sizes,
        runs,
        seed,
        truthRows);
  }

  private static Problem problem(Node node, FileAccess files) {
    if (node.has("scenarios")) {
      throw node.get("scenarios")
          .error("a study draws its scenarios from the model. Remove this key.");
    }
    return Problem.of(node, files);
  }

  private static List<Long> sizes(Node node) {
    Set<Long> sizes = new TreeSet<>();
    for (Node item : node.items()) {
      long rows = item.whole(2, Simulation.MAX_ROWS);
      if (!sizes.add(rows)) {
        throw node.error(
            "has the size %s twice. Write each size once, with no commas inside a number."
                .formatted(rows));
      }
    }
    if (sizes.isEmpty()) {
      throw node.expected("a list of sample sizes, such as [1000, 10000, 100000]");
    }
    return List.copyOf(sizes);
  }

  private static int runs(Node node, int sizes, int lines) {
    long runs = node.whole(1, MAX_RUNS);
    long most = MAX_EXPOSURES / sizes / lines;
    if (runs > most) {
      throw node.expected(
          "at most %s with %s sizes and %s lines, so that the results fit the driver"
              .formatted(most, sizes, lines));
    }
    return (int) runs;
  }
}
