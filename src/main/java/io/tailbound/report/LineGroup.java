package io.tailbound.report;

import io.tailbound.problem.LineLabels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Some lines under one name, with their sums in force and in the mix. */
record LineGroup(String name, List<LineRow> lines, LineSums before, LineSums after) {
  static LineGroup of(String name, List<LineRow> lines) {
    return new LineGroup(name, lines, LineSums.before(lines), LineSums.after(lines));
  }

  /** The groups of one column, with the most capital first. The lines are in the table's order. */
  static List<LineGroup> by(LineLabels labels, List<LineRow> lines) {
    Map<String, List<LineRow>> members = new LinkedHashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      members.computeIfAbsent(labels.values().get(i), label -> new ArrayList<>()).add(lines.get(i));
    }
    return members.entrySet().stream()
        .map(group -> of(group.getKey().isEmpty() ? "(blank)" : group.getKey(), group.getValue()))
        .sorted(Comparator.comparingDouble(LineGroup::largestCapital).reversed())
        .toList();
  }

  double resultChange() {
    return Comparison.difference(after.expectedResult(), before.expectedResult());
  }

  double capitalChange() {
    return Comparison.difference(after.capital(), before.capital());
  }

  /** Here or in force, so that a large group that was dropped is still near the top. */
  double largestCapital() {
    double inForce = Double.isNaN(before.capital()) ? 0 : Math.abs(before.capital());
    return Math.max(Math.abs(after.capital()), inForce);
  }
}
