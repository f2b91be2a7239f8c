package io.tailbound.solver;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SampleBudgetTest {
  private static final long GIGABYTE = 1L << 30;

  private static void checkHeap(int limits, int linesEach, long rows, long heap) {
    List<String> lines = IntStream.range(0, 2000).mapToObj(line -> "line" + line).toList();
    String limit =
        "{name: limit%d, alpha: 0.99, max: 1, lines: " + lines.subList(0, linesEach) + "}";
    ResolvedProblem problem =
        Problem.parse("limits: " + IntStream.range(0, limits).mapToObj(limit::formatted).toList())
            .resolve(lines);
    CanonicalProblem goal = CanonicalProblem.of(problem);
    new SampleBudget(goal, problem.solver())
        .checkHeap(List.of(new Evaluator(goal, goal.current())), rows, heap);
  }

  @Test
  void aHeapThatIsTooSmallIsToldWhatWouldDo() {
    assertThatThrownBy(() -> checkHeap(1, 2000, Long.MAX_VALUE, GIGABYTE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("1.0 GB is too small for 2000 lines", "--driver-memory 4g");
    assertThatCode(() -> checkHeap(1, 2000, Long.MAX_VALUE, 7 * GIGABYTE / 2))
        .doesNotThrowAnyException();
  }

  @Test
  void narrowLimitsAndShortTablesNeedLess() {
    assertThatCode(() -> checkHeap(50, 40, Long.MAX_VALUE, 5 * GIGABYTE / 2))
        .doesNotThrowAnyException();
    assertThatCode(() -> checkHeap(3, 2000, 300, GIGABYTE)).doesNotThrowAnyException();
  }
}
