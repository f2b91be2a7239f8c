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
import org.jspecify.annotations.Nullable;

/** Reads and checks a study file. */
final class StudyFile {
  private static final int MAX_RUNS = 1_000_000;

  /** A run of a table lists its rows in an array. */
  private static final long MOST_PICKED_ROWS = 100_000_000;

  /** With 100 times the rows, the truth's error is a tenth of the error at the largest size. */
  private static final long TRUTH_ROWS_PER_ROW = 100;

  private static final long LEAST_TRUTH_ROWS = 1_000_000;
  private static final long MOST_TRUTH_ROWS = 1_000_000_000;

  private StudyFile() {}

  static Study read(String location, FileAccess files, List<String> overrides) {
    Node root = Document.read(location, files, overrides);
    root.allow("format_version", "model", "problem", "sizes", "runs", "seed", "truth_rows");
    ModelFile.checkVersion(root);
    Model model = model(root, files);
    Problem problem = Problem.of(root.get("problem"), files);
    List<Long> sizes =
        sizes(root.get("sizes"), model == null ? MOST_PICKED_ROWS : Simulation.MAX_ROWS);
    int runs = (int) root.get("runs").whole(1, MAX_RUNS);
    long seed = root.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 1);
    long usual = TRUTH_ROWS_PER_ROW * Collections.max(sizes);
    usual = Math.max(LEAST_TRUTH_ROWS, Math.min(MOST_TRUTH_ROWS, usual));
    long truthRows = root.whole("truth_rows", 2, Simulation.MAX_ROWS, usual);
    String source = Document.isInline(location) ? "the inline JSON" : Credentials.hide(location);
    Study study = new Study(source, model, problem, sizes, runs, seed, truthRows);
    if (model != null) {
      study.requireRoomFor(model.lines().size());
      ResolvedProblem resolved = problem.resolve(model.lines());
      if (resolved.needsEvents() || resolved.hasVarLimit() || resolved.hasWholeNumbers()) {
        throw root.get("problem")
            .error(
                "a study of a model cannot have limits on events or on the VaR, nor whole numbers, since the paper's theory does not cover them. Remove those keys, or study a scenario table.");
      }
    }
    return study;
  }

  /** Null for a study of the problem's own table. */
  private static @Nullable Model model(Node root, FileAccess files) {
    Node entry = root.find("model");
    Node scenarios = root.get("problem").find("scenarios");
    if (entry != null && scenarios != null) {
      throw scenarios.error(
          "a study draws its scenarios from the model or from this table, not both. Remove this key, or model.");
    }
    if (entry != null) {
      return entry.isMap() ? ModelFile.read(entry) : Model.read(entry.location(files), files);
    }
    if (scenarios == null || !(scenarios.has("path") || scenarios.has("table"))) {
      throw root.error(
          "a study needs something to draw scenarios from. Set model, or problem.scenarios.path.");
    }
    if (root.has("truth_rows")) {
      throw root.get("truth_rows")
          .error("the truth of a scenario table is its optimum on every row. Remove this key.");
    }
    return null;
  }

  private static List<Long> sizes(Node node, long most) {
    Set<Long> sizes = new TreeSet<>();
    for (Node item : node.items()) {
      long rows = item.whole(2, most);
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
}
