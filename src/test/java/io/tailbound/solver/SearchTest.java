package io.tailbound.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.table.MemoryTable;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SearchTest {
  /** Time may run out at any moment, so each moment is tried. */
  @Test
  void aReturnCutShortIsNeverCalledOptimal() {
    double[][] columns = {{-4, 6, 5, 1}, {2, -9, 12, 3}, {1, 1, -20, 40}};
    List<String> lines = List.of("a", "b", "c");
    ResolvedProblem problem =
        Problem.parse(
                "{bounds: {max: 1}, limits: [{alpha: 0.75, above_mean: true}], objective: {kind: max-rorac}}")
            .resolve(lines);
    CanonicalProblem goal = CanonicalProblem.of(problem);
    LocalModel table =
        new Scanner(
                new MemoryTable(lines, columns, null),
                goal,
                new SampleBudget(goal, problem.solver()),
                1)
            .pilot();
    AtomicInteger moments = new AtomicInteger();
    Search whole = new Search(goal, problem.solver(), () -> moments.incrementAndGet() < 0);
    whole.advance(table);
    assertThat(whole.state()).isEqualTo(Search.State.OPTIMAL);

    for (int moment = 0; moment < moments.get(); moment++) {
      AtomicInteger left = new AtomicInteger(moment);
      Search cut = new Search(goal, problem.solver(), () -> left.decrementAndGet() < 0);
      cut.advance(table);

      assertThat(cut.lowerBound() > whole.best().value() + 1e-8)
          .as("a false bound at %d", moment)
          .isFalse();
    }
  }
}
