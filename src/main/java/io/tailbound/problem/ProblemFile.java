package io.tailbound.problem;

import io.tailbound.input.FileAccess;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sections of a problem file, checked as far as they can be without the table. */
record ProblemFile(
    ScenariosSection scenarios,
    LinesSection terms,
    List<LimitEntry> limits,
    List<ConstraintEntry> constraints,
    @Nullable Turnover turnover,
    ObjectiveSection objective,
    SolverSettings solver) {
  private static final int FORMAT_VERSION = 1;
  private static final int MAX_LIMITS = 100;
  private static final int MAX_CONSTRAINTS = 1000;

  /** No limit or constraint may take these names, as a result's conflict uses them for settings. */
  private static final Set<String> RESERVED = Set.of("bounds", "turnover", "min_result");

  private static final String[] KEYS = {
    "format_version",
    "scenarios",
    "bounds",
    "lines",
    "limits",
    "constraints",
    "turnover",
    "objective",
    "solver"
  };

  static ProblemFile read(Node root, Map<String, Node> lineOverrides, FileAccess files) {
    requireKnownVersion(root);
    root.allow(KEYS);
    LinesSection terms = LinesSection.read(root, lineOverrides, files);
    ScenariosSection scenarios = ScenariosSection.read(root.section("scenarios"), terms, files);
    Set<String> taken = new HashSet<>();
    List<LimitEntry> limits = limits(root.get("limits"), terms, taken);
    List<ConstraintEntry> constraints = constraints(root.section("constraints"), terms, taken);
    LinesSection kept = terms.without(scenarios.leftOut());
    kept.requireRows(scenarios.source().columns(), scenarios.node().section("columns"));
    Names limitNames = Names.of(limits.stream().map(LimitEntry::name).toList());
    return new ProblemFile(
        scenarios,
        kept,
        limits,
        constraints,
        turnover(root.section("turnover"), kept, taken),
        ObjectiveSection.read(root.section("objective"), limitNames),
        SolverSection.read(root.section("solver")));
  }

  ProblemFile with(ScenariosSection changed) {
    return new ProblemFile(changed, terms, limits, constraints, turnover, objective, solver);
  }

  ProblemFile with(ObjectiveSection changed) {
    return new ProblemFile(scenarios, terms, limits, constraints, turnover, changed, solver);
  }

  /**
   * Refuses a file of a newer format. Call it before any other check, or the user would be told of
   * an unknown key instead of the real cause.
   */
  static void requireKnownVersion(Node root) {
    Node version = root.find("format_version");
    if (version != null && version.whole(1, Long.MAX_VALUE) > FORMAT_VERSION) {
      throw version.error(
          "the file has format %s, and this tailbound reads up to %s. Use a newer tailbound."
              .formatted(version.text(), FORMAT_VERSION));
    }
  }

  static void requireAtMost(int most, int count, Node node) {
    if (count > most) {
      throw node.error(
          "has %s entries, and the most allowed is %s. Merge or remove some."
              .formatted(count, most));
    }
  }

  private static List<LimitEntry> limits(Node node, LinesSection terms, Set<String> taken) {
    List<Node> items = node.items();
    if (items.isEmpty()) {
      throw node.error("needs at least one limit, such as {name: capital, alpha: 0.99, max: 100}.");
    }
    requireAtMost(MAX_LIMITS, items.size(), node);
    List<LimitEntry> limits = new ArrayList<>();
    for (Node item : items) {
      LimitEntry limit = LimitEntry.read(item, items.size() == 1, terms);
      take(limit.name(), item, taken);
      limits.add(limit);
    }
    int conditions = eventConditions(limits).size();
    if (conditions > EventCondition.MAX_DISTINCT) {
      throw node.error(
          "has %s different conditions under 'events', and the most allowed is %s. Merge or remove some."
              .formatted(conditions, EventCondition.MAX_DISTINCT));
    }
    return List.copyOf(limits);
  }

  static List<EventCondition> eventConditions(List<LimitEntry> limits) {
    return limits.stream().map(LimitEntry::events).filter(Objects::nonNull).distinct().toList();
  }

  private static List<ConstraintEntry> constraints(
      Node node, LinesSection terms, Set<String> taken) {
    List<Node> items = node.items();
    requireAtMost(MAX_CONSTRAINTS, items.size(), node);
    List<ConstraintEntry> constraints = new ArrayList<>();
    for (Node item : items) {
      ConstraintEntry constraint = ConstraintEntry.read(item, terms);
      take(constraint.name(), item, taken);
      constraints.add(constraint);
    }
    return List.copyOf(constraints);
  }

  private static void take(String name, Node item, Set<String> taken) {
    if (RESERVED.contains(Names.key(name))) {
      throw item.error(
          "the name %s is reserved: results use it for that setting. Choose another."
              .formatted(Names.quote(name)));
    }
    if (!taken.add(Names.key(name))) {
      throw item.error(
          "the name %s is repeated. Give each limit and constraint its own."
              .formatted(Names.quote(name)));
    }
  }

  private static @Nullable Turnover turnover(Node node, LinesSection terms, Set<String> taken) {
    node.allow("max", "cost", "max_changes");
    if (!node.has("max") && !node.has("cost") && !node.has("max_changes")) {
      return null;
    }
    double max = Side.MAX.in(node);
    if (max < 0) {
      throw node.get("max").expected("at least 0");
    }
    double cost =
        node.has("cost")
            ? node.get("cost").number(c -> c >= 0, "at least 0, or the cost is not convex")
            : 0;
    if (!terms.hasCurrent()) {
      throw node.error(
          "is measured from the book in force, and no line has 'current'. Add it under 'lines'.");
    }
    Node changes = node.find("max_changes");
    return new Turnover(max, cost, changes == null ? Side.MAX.open() : maxChanges(changes, taken));
  }

  private static double maxChanges(Node node, Set<String> taken) {
    if (node.isText() && Side.MAX.isOpen(node.text())) {
      return Side.MAX.open();
    }
    // The name is reserved only beside this key, since older files may use it.
    if (taken.contains("max_changes")) {
      throw node.error(
          "a limit or constraint is named 'max_changes' too, and results would confuse them. Rename it.");
    }
    return (double) node.whole(0, Integer.MAX_VALUE);
  }
}
