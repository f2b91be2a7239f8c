package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The changes from the book in force, ranked by their worth: the expected result that a change
 * adds, less a charge on the capital that it adds. The result alone would show every cut as a loss.
 */
final class Changes {
  private static final int LEADING = 10;

  private final List<Change> ranked;
  private final Change total;
  private final double rate;
  private final boolean rateIsPrice;

  Changes(Mix mix, Mix current, ResolvedProblem problem) {
    Double price = priceOfCapital(mix, problem);
    rateIsPrice = price != null;
    double earned = current.capital() > 0 ? current.expectedResult() / current.capital() : 0;
    rate = price != null ? price : Math.max(earned, 0);
    ranked =
        LineRow.of(mix, current, problem).stream()
            .filter(line -> direction(line) != 0)
            .map(Change::of)
            .sorted(Comparator.comparingDouble(change -> -Math.abs(worth(change))))
            .toList();
    total =
        new Change(
            "Total",
            null,
            Comparison.difference(mix.expectedResult(), current.expectedResult()),
            Comparison.difference(mix.capital(), current.capital()));
  }

  /** The names of the lines that grow, for 1, or shrink, for -1. The largest worth comes first. */
  List<String> names(int direction) {
    return ranked.stream()
        .filter(change -> direction(Objects.requireNonNull(change.line())) == direction)
        .map(Change::name)
        .toList();
  }

  int count() {
    return ranked.size();
  }

  /** The leading changes, which is all that the terminal shows. */
  Section leading() {
    if (ranked.isEmpty()) {
      return Section.NONE;
    }
    List<Change> rows = rows(ranked, LEADING);
    double unexplained = Comparison.difference(total.capital(), Change.sum("", ranked).capital());
    if (unexplained != 0) {
      rows.add(new Change("Their interplay", null, 0, unexplained));
    }
    rows.add(total);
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
            "It leaves out costs, and the room that a change frees under other limits. A change's capital is an estimate, from the line's capital per unit before and after. The interplay is what those estimates miss of the exact total."));
  }

  /** The leading changes, with the rest folded away under them. */
  Section whole() {
    if (ranked.size() <= LEADING) {
      return leading();
    }
    List<Change> rest = ranked.subList(LEADING, ranked.size());
    Table table = table(rows(rest, LineTable.MOST_IN_A_PAGE)).build();
    return leading()
        .and(
            List.of(
                new Block.Folded(
                    "The " + Digits.count(rest.size(), "other change"), List.of(table))));
  }

  private double worth(Change change) {
    return Comparison.difference(change.result(), rate * change.capital());
  }

  private static List<Change> rows(List<Change> changes, int most) {
    List<Change> rows = new ArrayList<>(changes.subList(0, Math.min(changes.size(), most)));
    if (changes.size() > most) {
      rows.add(
          Change.sum(
              Digits.count(changes.size() - most, "other change"),
              changes.subList(most, changes.size())));
    }
    return rows;
  }

  private Table.Builder<Change> table(List<Change> rows) {
    ExposureDigits digits =
        new ExposureDigits(rows.stream().map(Change::line).filter(Objects::nonNull).toList());
    // The single lines set the decimals, since a sum of thousands would round them all away.
    Function<Change, @Nullable Double> size =
        row ->
            row.line() == null ? null : Math.max(Math.abs(row.result()), Math.abs(row.capital()));
    return Table.over(rows)
        .text("Line", Change::name)
        .figure("In force", row -> digits.show(row.line(), LineRow::current))
        .figure("This mix", row -> digits.show(row.line(), line -> line.figures().exposure()))
        .change("Result added", Change::result, size)
        .change("Capital added", Change::capital, size)
        .change("Worth", this::worth, size);
  }

  private static int direction(LineRow line) {
    return (int) Math.signum(Objects.requireNonNull(LineTable.change(line)));
  }

  /** The capital's multiplier, where that is the whole of its price in expected result. */
  private static @Nullable Double priceOfCapital(Mix mix, ResolvedProblem problem) {
    Double multiplier = mix.limits().get(problem.objective().limit()).multiplier();
    boolean whole = Phrases.isInResult(problem) && problem.objective().costOfCapital().isEmpty();
    return whole && multiplier != null && multiplier > 0 ? multiplier : null;
  }

  /** What one line's change adds, or a sum of such changes, which has no line. */
  private record Change(String name, @Nullable LineRow line, double result, double capital) {
    /**
     * A line's Euler capital per unit is the slope of the book's capital, so the trapezoid rule
     * gives what its change adds. The difference of its two Euler shares would also count what the
     * other changes do to it. Where the exposure is 0 the slope is not known, and the other serves.
     */
    static Change of(LineRow line) {
      LineFigures before = Objects.requireNonNull(line.inForce());
      LineFigures after = line.figures();
      double slope =
          Stream.of(before, after)
              .filter(end -> end.exposure() != 0)
              .mapToDouble(end -> end.capital() / end.exposure())
              .average()
              .orElse(0);
      return new Change(
          line.name(),
          line,
          after.expectedResult() - before.expectedResult(),
          slope * (after.exposure() - before.exposure()));
    }

    static Change sum(String name, List<Change> changes) {
      return new Change(
          name,
          null,
          changes.stream().mapToDouble(Change::result).sum(),
          changes.stream().mapToDouble(Change::capital).sum());
    }
  }
}
