package io.tailbound.report;

import io.tailbound.problem.LineLabels;
import io.tailbound.problem.ResolvedProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The totals before and after, by each of the user's own columns. */
final class GroupSection {
  private static final int GROUPS_SHOWN = 12;
  private static final int COLUMNS_UNFOLDED = 3;

  private GroupSection() {}

  /** The lines are in the table's order. */
  static Section of(List<LineRow> lines, ResolvedProblem problem) {
    if (problem.labels().isEmpty()) {
      return Section.NONE;
    }
    List<Block> blocks = new ArrayList<>();
    LineGroup total = LineGroup.of("Total", lines);
    for (LineLabels labels : problem.labels()) {
      Table table = table(labels.column(), LineGroup.by(labels, lines), total);
      blocks.add(
          blocks.size() < COLUMNS_UNFOLDED
              ? table
              : new Block.Folded("By " + labels.column(), List.of(table)));
    }
    blocks.add(
        Block.aside(
            "Results are expected, and before costs. A group's capital is its share of the book's, and not what it would need alone."));
    return Section.of("Totals by group", blocks);
  }

  private static Table table(String column, List<LineGroup> groups, LineGroup total) {
    List<LineGroup> rows = new ArrayList<>(groups);
    if (groups.size() > GROUPS_SHOWN + 1) {
      List<LineGroup> others = groups.subList(GROUPS_SHOWN, groups.size());
      rows = new ArrayList<>(groups.subList(0, GROUPS_SHOWN));
      rows.add(
          LineGroup.of(
              Digits.count(others.size(), "other"),
              others.stream().flatMap(group -> group.lines().stream()).toList()));
    }
    rows.add(total);
    Function<LineGroup, @Nullable Double> size =
        group -> Math.max(group.largestCapital(), Math.abs(group.after().expectedResult()));
    return Table.over(rows)
        .text(column, LineGroup::name)
        .figure("Lines held", GroupSection::held)
        .number("Result in force", group -> group.before().expectedResult(), size)
        .number("Result", group -> group.after().expectedResult(), size)
        .change("Change", LineGroup::resultChange, size)
        .number("Capital in force", group -> group.before().capital(), size)
        .number("Capital", group -> group.after().capital(), size)
        .change("Change", LineGroup::capitalChange, size)
        .percent("Return", group -> group.after().returnOnCapital())
        .buildWithTotal();
  }

  private static String held(LineGroup group) {
    String before = Digits.number(group.before().held());
    return (before.isEmpty() ? "" : before + " → ") + Digits.number(group.after().held());
  }
}
