package io.tailbound.problem;

import io.tailbound.input.Credentials;
import io.tailbound.input.Document;
import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import io.tailbound.input.LocalFiles;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What to solve: the content of a problem file. It is immutable, and checked as far as it can be
 * before its line names meet a table. Every method throws {@link InputException} for bad input.
 *
 * <p>{@link #builder}, {@link #parse}, {@link #read(Path)}, {@link #withScenarios} and {@link
 * #withUtility} are the public API. The other methods serve tailbound's own packages.
 */
public final class Problem {
  private final ProblemFile file;

  private Problem(ProblemFile file) {
    this.file = file;
  }

  /** Starts a problem that is written in code, with the words of the problem file. */
  public static ProblemBuilder builder() {
    return new ProblemBuilder();
  }

  /** Parses YAML or JSON. Relative paths in it are relative to the working directory. */
  public static Problem parse(String text) {
    return of(Document.parse(text, "the problem"), new LocalFiles());
  }

  /** Reads a local problem file. Relative paths in it are relative to the file. */
  public static Problem read(Path file) {
    return read(file.toAbsolutePath().toString(), new LocalFiles(), List.of());
  }

  /**
   * Reads a problem file, or the JSON that stands in place of its location.
   *
   * @param overrides settings to replace, each as {@code limits.capital.max=120}
   */
  public static Problem read(String locationOrInline, FileAccess files, List<String> overrides) {
    Node root = Document.read(locationOrInline, files, List.of());
    // A line in a terms file has no place in the document, so its overrides wait for the file.
    Node waiting = Document.parse("{}", "--set");
    for (String override : overrides) {
      boolean ofLine =
          Names.trim(override).matches("(?s)lines\\.(?!(path|sheet|columns)\\s*=|columns\\.).*");
      if (ofLine && TermsFile.isAt(root.section("lines"))) {
        waiting = waiting.with(List.of(override));
      } else {
        root = root.with(List.of(override));
      }
    }
    return new Problem(ProblemFile.read(root, waiting.section("lines").entries(), files));
  }

  /** The problem that is written at some place of a document, such as a study's. */
  public static Problem of(Node node, FileAccess files) {
    return new Problem(ProblemFile.read(node, Map.of(), files));
  }

  /** A copy that reads its scenarios from this path, in place of its own path or table. */
  public Problem withScenarios(String path) {
    if (path.isBlank()) {
      throw new InputException("the path of the scenarios is empty. Name a file, folder or glob.");
    }
    return new Problem(file.with(file.scenarios().withPath(path)));
  }

  /** A copy whose objective is {@code max-utility}, with the caller's own utility. */
  public Problem withUtility(Utility utility) {
    return new Problem(file.with(file.objective().withUtility(utility)));
  }

  /**
   * A copy for a table whose layout fixes whether it holds results or losses, as an Oasis table
   * does. A problem file that says the opposite is refused.
   */
  public Problem withValues(Values values) {
    return new Problem(file.with(file.scenarios().withValues(values)));
  }

  /** Where the scenarios are. It has no path and no table if the problem leaves that open. */
  public ScenarioSource source() {
    return file.scenarios().source();
  }

  /** Whether some limit is measured event by event, so that the table must keep its events. */
  public boolean needsEvents() {
    return file.limits().stream().anyMatch(LimitEntry::needsEvents);
  }

  /** Whether some limit is on the largest event, so that the table must tell its events apart. */
  public boolean hasOccurrenceLimit() {
    return file.limits().stream().anyMatch(limit -> limit.basis() == LossBasis.OCCURRENCE);
  }

  /** The distinct conditions on events, in the limits' order. Number k is a table's bit k. */
  public List<EventCondition> eventConditions() {
    return ProblemFile.eventConditions(file.limits());
  }

  /** Matches the problem's names to the lines of a table, given in the table's order. */
  public ResolvedProblem resolve(List<String> lines) {
    if (lines.isEmpty() || lines.size() > ResolvedProblem.MAX_LINES) {
      throw new InputException(
          "the table has %s lines, and a problem takes from 1 to %s. Set scenarios.columns."
              .formatted(lines.size(), ResolvedProblem.MAX_LINES));
    }
    Names names = Names.of(lines);
    ResolvedProblem resolved =
        new ResolvedProblem(
            file.scenarios().values(),
            file.terms().resolve(names),
            file.terms().hasCurrent(),
            file.limits().stream().map(limit -> limit.resolve(names)).toList(),
            file.constraints().stream().map(constraint -> constraint.resolve(names)).toList(),
            file.turnover(),
            file.objective().resolve(),
            file.solver(),
            file.terms().groupings(names));
    file.objective().requireSupported(resolved);
    return resolved;
  }

  /** What is valid for a table with these lines, but may not be what the user meant. */
  public List<String> warnings(List<String> lines) {
    List<String> warnings =
        new ArrayList<>(file.terms().warnings(Names.of(lines), file.scenarios().values()));
    for (LimitEntry limit : file.limits()) {
      if (limit.alpha() < 0.5) {
        warnings.add(
            "The limit %s has alpha %s, so its tail is most of the scenarios. The worst 1%% is alpha 0.99."
                .formatted(Names.quote(limit.name()), Numbers.show(limit.alpha())));
      }
    }
    return warnings.stream().map(Credentials::hide).toList();
  }
}
