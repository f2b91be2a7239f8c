package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.Frontier;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.table.Accumulator;
import io.tailbound.table.CompressedTable;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Books with many lines and few losses. src/test/python/agreement holds more against HiGHS. */
class WideBookTest {
  private static final int YEARS = 20_000;
  private static final int BAD_YEARS = 200;

  /**
   * Each line has its one loss in one of the worst 1% of years. So the 99% CVaR is linear in the
   * mix, and the optimum is that of a fractional knapsack.
   */
  private record Knapsack(double[] losses, double[] premiums) implements ScenarioTable {
    static Knapsack of(int lines) {
      Random random = new Random(lines);
      double[] losses = random.doubles(lines, 1e3, 1e5).toArray();
      double[] premiums = new double[lines];
      for (int line = 0; line < lines; line++) {
        premiums[line] = losses[line] / YEARS * random.nextDouble(0.9, 3);
      }
      return new Knapsack(losses, premiums);
    }

    double result(int line) {
      return premiums[line] - losses[line] / YEARS;
    }

    double capital(int line) {
      return losses[line] / BAD_YEARS - premiums[line];
    }

    double optimum(double limit) {
      double left = limit;
      double total = 0;
      for (int line :
          IntStream.range(0, losses.length)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> -result(j) / capital(j)))
              .toList()) {
        double share = result(line) > 0 ? Math.min(1, left / capital(line)) : 0;
        left -= share * capital(line);
        total += share * result(line);
      }
      return total;
    }

    ResolvedProblem problem(String text) {
      ResolvedProblem posed = Problem.parse(text).withValues(Values.LOSSES).resolve(lines());
      return Variants.withPremiums(posed, premiums);
    }

    @Override
    public List<String> lines() {
      return Tables.names(losses.length);
    }

    @Override
    public String name() {
      return "the book";
    }

    @Override
    public <P extends Serializable> List<P> run(Scan<P> scan) {
      Accumulator<P> accumulator = scan.start(0, 1);
      SparseBatch batch = new SparseBatch(losses.length, false, false);
      int apart = YEARS / BAD_YEARS;
      for (int year = 0; year < YEARS; year++) {
        for (int line = year / apart;
            year % apart == 0 && line < losses.length;
            line += BAD_YEARS) {
          batch.addCell(line, losses[line]);
        }
        batch.endRow();
        if (batch.isFull() || year == YEARS - 1) {
          if (!accumulator.add(batch)) {
            break;
          }
          batch.clear();
        }
      }
      return List.of(accumulator.finish());
    }
  }

  @Test
  void theMostLinesReachTheKnapsacksOptimum() {
    Knapsack book = Knapsack.of(ResolvedProblem.MAX_LINES);
    ResolvedProblem problem = book.problem("{bounds: {max: 1}, limits: [{alpha: 0.99, max: 8e6}]}");

    Result result = Analysis.solve(problem, book, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().expectedResult()).isCloseTo(book.optimum(8e6), withinPercentage(1e-6));
  }

  @Test
  void linesThatCannotMoveAreRankedLast() {
    Knapsack book = Knapsack.of(400);
    ResolvedProblem problem = book.problem("{bounds: {max: 0}, limits: [{alpha: 0.99, max: 1e9}]}");
    problem = Variants.withLine(problem, 7, 0, 1);

    Result result = Analysis.solve(problem, book, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().expectedResult())
        .isCloseTo(Math.max(0, book.result(7)), withinPercentage(1e-6));
  }

  @Test
  void theLeastCvarIsThatOfTheEmptyBook() {
    Knapsack book = Knapsack.of(3000);
    String text = "{bounds: {max: 1}, limits: [{alpha: 0.99}], objective: {kind: min-cvar}}";

    Result result = Analysis.solve(book.problem(text), book, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().lines()).allMatch(line -> line.exposure() == 0);
  }

  @Test
  void eachPointOfAFrontierIsTheKnapsacksOptimum() {
    Knapsack book = Knapsack.of(3000);
    ResolvedProblem problem = book.problem("{bounds: {max: 1}, limits: [{alpha: 0.99}]}");

    Frontier frontier = FrontierAnalysis.trace(problem, book, 1e4, 5e5, 4, Progress.NONE);

    assertThat(frontier.status()).isEqualTo(Status.OPTIMAL);
    for (Frontier.Point point : frontier.points()) {
      assertThat(point.mix().expectedResult())
          .isCloseTo(book.optimum(point.max()), withinPercentage(1e-6));
    }
  }

  @Test
  void aResultJustBeyondTheOptimumConflictsWithTheLimit() {
    Knapsack book = Knapsack.of(3000);
    String text =
        "{bounds: {max: 1}, limits: [{name: capital, alpha: 0.99, max: 2e5}], objective: {min_result: %s}}";

    Result result =
        Analysis.solve(
            book.problem(text.formatted(1.0001 * book.optimum(2e5))), book, Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.conflict()).containsExactlyInAnyOrder("capital", "min_result", "bounds");
  }

  @Test
  void hundredsOfLinesMayEndOffTheirBounds() {
    RandomProblem drawn = SparseProblem.draw(3, SparseProblem.Shape.DIVERSE);

    Result result = drawn.solve();

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().lines())
        .filteredOn(line -> line.bound() == LineFigures.Bound.NONE)
        .hasSizeGreaterThan(200);
    new Agreement(drawn).checkFigures(result.mix());
  }

  @Test
  void sparseAndDenseBatchesGiveTheSameErrorBars() {
    Tables.Data data = Tables.draw(Tables.Kind.GAUSSIAN, 40_000, 6, new Random(1));
    ResolvedProblem problem =
        Problem.parse("{limits: [{alpha: 0.9, max: 3}]}").resolve(Tables.names(6));
    RandomProblem drawn = new RandomProblem(problem, data, new double[6], 1, 2, "normal", false);

    Mix dense = drawn.solve().mix();
    Mix sparse = drawn.asSparseLosses().solve().mix();

    assertThat(sparse.objective().stdError())
        .isCloseTo(dense.objective().stdError(), withinPercentage(1e-4));
    assertThat(dense.lines()).anyMatch(line -> line.stdError() != null);
    for (int line = 0; line < 6; line++) {
      Double expected = dense.lines().get(line).stdError();
      if (expected != null) {
        assertThat(sparse.lines().get(line).stdError()).isCloseTo(expected, withinPercentage(1));
      }
    }
  }

  /** Without its share of the premium in its size, such a line's rounding would go uncounted. */
  @Test
  void aLineWhoseLossAlwaysCancelsAVastPremiumIsNeverProvenWrongly() {
    Random random = new Random(2);
    double[][] losses = {random.doubles(500, 0, 1).map(u -> 1e15 + Math.rint(8 * u) / 8).toArray()};
    ResolvedProblem posed =
        Problem.parse("{limits: [{alpha: 0.9, max: 1}]}").resolve(Tables.names(1));
    ResolvedProblem problem = Variants.withPremiums(posed, new double[] {1e15 + 0.75});
    Tables.Data table = new Tables.Data(losses, null);
    double exact = Analysis.solve(problem, table.table(1), Progress.NONE).mix().expectedResult();

    Result sparse = Analysis.solve(problem, new CompressedTable(table.table(1), 1), Progress.NONE);

    assertThat(
            sparse.status() != Status.OPTIMAL
                || Math.abs(sparse.mix().expectedResult() / exact - 1) < 1e-7)
        .as("%s, where the optimum is %s", sparse, exact)
        .isTrue();
  }
}
