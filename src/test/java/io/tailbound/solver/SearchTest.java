package io.tailbound.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Verdict;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.table.MemoryTable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SearchTest {
  /** The best return is at the vertex where the first three scenarios tie, as HiGHS confirms. */
  private static final double OPTIMUM = -3953.0 / 4563;

  @Test
  void aWideTableIsHeldSparseOnlyIfItIsMostlyZeros() {
    List<String> lines = IntStream.range(0, 200).mapToObj(line -> "line" + line).toList();
    ResolvedProblem problem = Problem.parse("limits: [{alpha: 0.9, max: 1}]").resolve(lines);
    for (int apart : new int[] {2, 20}) {
      double[][] columns = new double[lines.size()][100];
      for (int line = 0; line < columns.length; line += apart) {
        Arrays.fill(columns[line], 1);
      }

      MemoryTable table = new MemoryTable(lines, columns, null);
      Scanner scanner = Scanner.open(table, problem, CanonicalProblem.of(problem), Long.MAX_VALUE);

      assertThat(scanner.pilot().overview().fill()).isEqualTo(apart == 2 ? 1 : 0.05);
    }
  }

  /** Time may run out at any moment, so each moment is tried. */
  @Test
  void aReturnCutShortIsNeverCalledOptimal() {
    double[][] columns = {{-4, 6, 5, 1}, {2, -9, 12, 3}, {1, 1, -20, 40}};
    List<String> lines = List.of("a", "b", "c");
    ResolvedProblem problem =
        Problem.parse(
                "{bounds: {max: 1}, limits: [{alpha: 0.75, above_mean: true}], objective: {kind: max-rorac}}")
            .resolve(lines);
    CanonicalProblem canonical = CanonicalProblem.of(problem);
    LocalModel table =
        Scanner.open(new MemoryTable(lines, columns, null), problem, canonical, Long.MAX_VALUE)
            .pilot();
    AtomicInteger moments = new AtomicInteger();
    Search whole = new Search(canonical, problem.solver(), () -> moments.incrementAndGet() < 0);
    whole.advance(table);
    assertThat(whole.verdict()).isEqualTo(Verdict.OPTIMAL);
    assertThat(whole.best().value()).isCloseTo(OPTIMUM, within(1e-8));

    for (int moment = 0; moment < moments.get(); moment++) {
      AtomicInteger left = new AtomicInteger(moment);
      Search cut = new Search(canonical, problem.solver(), () -> left.decrementAndGet() < 0);
      cut.advance(table);

      assertThat(cut.lowerBound() > OPTIMUM + 1e-12).as("a false bound at %d", moment).isFalse();
    }
  }
}
