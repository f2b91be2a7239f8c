package io.tailbound.report;

import io.tailbound.problem.ObjectiveKind;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The changes from the book in force, ranked by their worth: the expected result that a change
 * adds, less a charge on the capital that it adds. The result alone would show every cut as a loss.
 */
final class Changes {
  private static final int LEADING = 10;

  private final List<LineRow> all;
  private final List<LineRow> ranked;
  private final double rate;
  private final boolean rateIsPrice;

  Changes(Mix mix, Mix current, ResolvedProblem problem) {
    Double price = priceOfCapital(mix, problem);
    rateIsPrice = price != null;
    double earned = current.capital() > 0 ? current.expectedResult() / current.capital() : 0;
    rate = price != null ? price : Math.max(earned, 0);
    all = LineRow.of(mix, current, problem);
    ranked =
        all.stream()
            .filter(line -> direction(line) != 0)
            .sorted(Comparator.comparingDouble(line -> -Math.abs(worth(line))))
            .toList();
  }

  /** The names of the lines that grow, for 1, or shrink, for -1. The largest worth comes first. */
  List<String> names(int direction) {
    return ranked.stream().filter(line -> direction(line) == direction).map(LineRow::name).toList();
  }

  int count() {
    return ranked.size();
  }

  private double worth(LineRow line) {
    LineFigures before = Objects.requireNonNull(line.inForce());
    return line.figures().expectedResult()
        - before.expectedResult()
        - rate * (line.figures().capital() - before.capital());
  }

  /** The leading changes, which is all that the terminal shows. */
  Section leading() {
    if (ranked.isEmpty()) {
      return Section.NONE;
    }
    List<ChangeRow> rows = rows(ranked, LEADING);
    List<LineRow> unchanged = all.stream().filter(line -> direction(line) == 0).toList();
    if (!unchanged.isEmpty()) {
      rows.add(
          new ChangeRow(
              LineGroup.of(Digits.count(unchanged.size()) + " unchanged", unchanged), null));
    }
    rows.add(new ChangeRow(LineGroup.of("Total", all), null));
    String charge =
        rate == 0
            ? "."
            : ", less %s of the capital added, which is %s."
                .formatted(
                    Digits.percent(rate),
                    rateIsPrice ? "the price of capital" : "the return in force before costs");
    return Section.of(
        "The changes, by what each is worth",
        table(rows).buildWithTotal(),
        Block.text("Worth is the expected result added" + charge),
        Block.aside(
            "It leaves out costs, and the room that a change frees under other limits. A line's capital is its share of the book's, so it moves even where the line does not."));
  }

  /** The leading changes, with the rest folded away under them. */
  Section whole() {
    if (ranked.size() <= LEADING) {
      return leading();
    }
    List<LineRow> rest = ranked.subList(LEADING, ranked.size());
    Table table = table(rows(rest, LineTable.MOST_IN_A_PAGE)).build();
    return leading()
        .and(
            List.of(
                new Block.Folded(
                    "The " + Digits.count(rest.size(), "other change"), List.of(table))));
  }

  private static List<ChangeRow> rows(List<LineRow> lines, int most) {
    List<ChangeRow> rows = new ArrayList<>();
    lines.stream()
        .limit(most)
        .forEach(line -> rows.add(new ChangeRow(LineGroup.of(line.name(), List.of(line)), line)));
    if (lines.size() > most) {
      List<LineRow> others = lines.subList(most, lines.size());
      rows.add(
          new ChangeRow(LineGroup.of(Digits.count(others.size(), "other change"), others), null));
    }
    return rows;
  }

  private Table.Builder<ChangeRow> table(List<ChangeRow> rows) {
    ExposureDigits digits =
        new ExposureDigits(rows.stream().map(ChangeRow::line).filter(Objects::nonNull).toList());
    // The single lines set the decimals, since a sum of thousands would round them all away.
    Function<ChangeRow, @Nullable Double> size =
        row ->
            row.line() == null
                ? null
                : Math.max(
                    Math.abs(row.sums().resultChange()), Math.abs(row.sums().capitalChange()));
    return Table.over(rows)
        .text("Line", row -> row.sums().name())
        .figure("In force", row -> digits.show(row.line(), LineRow::current))
        .figure("This mix", row -> digits.show(row.line(), line -> line.figures().exposure()))
        .change("Result added", row -> row.sums().resultChange(), size)
        .change("Capital added", row -> row.sums().capitalChange(), size)
        .change(
            "Worth", row -> row.sums().resultChange() - rate * row.sums().capitalChange(), size);
  }

  private static int direction(LineRow line) {
    return (int) Math.signum(Objects.requireNonNull(LineTable.change(line)));
  }

  /** The capital's multiplier, where that is the whole of its price in expected result. */
  private static @Nullable Double priceOfCapital(Mix mix, ResolvedProblem problem) {
    ObjectiveKind kind = problem.objective().kind();
    Double multiplier = mix.limits().get(problem.objective().limit()).multiplier();
    boolean inResult =
        kind.resultWeight() == 1
            && !kind.dividesByCapital()
            && problem.objective().costOfCapital().isEmpty();
    return inResult && multiplier != null && multiplier > 0 ? multiplier : null;
  }

  /** One line, or a sum of lines, which has no exposure. */
  private record ChangeRow(LineGroup sums, @Nullable LineRow line) {}
}
