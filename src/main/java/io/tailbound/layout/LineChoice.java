package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.RawTable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What the problem file says about which names are lines. */
final class LineChoice {
  private final Set<String> listed;
  private final Set<String> excluded;
  private final Set<String> named;

  /** Checks that {@code columns} and {@code exclude} hold only names that the table has. */
  LineChoice(RawTable table, ScenarioSource source, List<String> names) {
    requireKnown(table, "scenarios.columns", source.columns(), names);
    requireKnown(table, "scenarios.exclude", source.exclude(), names);
    listed = keys(source.columns());
    excluded = keys(source.exclude());
    named = keys(source.named());
  }

  /** Whether the problem file rules the name out. */
  boolean rejects(String name) {
    String key = Names.key(name);
    return excluded.contains(key) || (!listed.isEmpty() && !listed.contains(key));
  }

  /** Whether the problem file calls the name a line, whatever it looks like. */
  boolean insistsOn(String name) {
    String key = Names.key(name);
    return listed.contains(key) || named.contains(key);
  }

  static void requireWithinLimit(RawTable table, int lines) {
    if (lines > ResolvedProblem.MAX_LINES) {
      throw table.refusal(
          "it has more than %s lines, which is the limit. Group the lines, or choose some with"
                  .formatted(Numbers.count(ResolvedProblem.MAX_LINES))
              + " scenarios.columns or scenarios.filter. A wide table has one row per scenario.");
    }
  }

  private static void requireKnown(
      RawTable table, String setting, List<String> asked, List<String> names) {
    Set<String> known = keys(names);
    for (String name : asked) {
      if (!known.contains(Names.key(name))) {
        throw table.refusal(setting + ": " + Names.of(names).whyNot(name, "name"));
      }
    }
  }

  private static Set<String> keys(List<String> names) {
    return names.stream().map(Names::key).collect(Collectors.toSet());
  }
}
