package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.report.Block.Fact;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The top of a report, the ranked changes and the totals by group, worked out by hand. */
class DecisionTest {
  private static final Examples PLAIN = Examples.PLAIN;

  @Test
  void theFirstScreenAnswersTheCommitteesQuestions() {
    assertThat(ResultPage.of(PLAIN.optimal(), "run").decision())
        .extracting(Fact::value)
        .containsExactly(
            "3 of 4 lines. It writes more of marine. It writes less of credit and property.",
            "On this table, the expected result falls by 2 (26.7%), and the capital falls by 15.5 (41.3%). The book in force breaks the limit 'capital' and the bounds of 1 line.",
            "Not known: no estimate for fresh scenarios can be trusted. Evaluate this mix on other scenarios.",
            "The limit 'capital'. 1 line is at its max. One more unit of capital is worth 0.125 of expected result.",
            "Ended. The scenarios are a sample: under the model, the best expected result within the tightened limits is 5.392 to 5.608 (95% interval). See the warning.");
  }

  @Test
  void aFeasibleMixSaysHowFarFromTheBestItMayBe() {
    assertThat(ResultPage.of(SignedExample.result(Status.FEASIBLE, -120.0), "run").decision())
        .anyMatch(fact -> fact.value().contains("none gains more than 21"))
        .anyMatch(fact -> fact.value().equals("The limit 'florida'. The constraint 'panel'."));
  }

  /**
   * Dropping credit loses 2.25 and frees 0.75 units at 15 of capital. Marine's unit takes 10 before
   * and 8 after, and property's 5 and 4. The price of capital is 0.125, and the return in force
   * 0.2.
   */
  @Test
  void aChangeIsWorthItsResultLessAChargeOnItsCapital() {
    assertThat(changes(PLAIN.optimal()))
        .contains("credit 0.7500 0 -2.250 -11.250 -0.844 marine 0.7500 1.0000 +0.500 +2.250 +0.219")
        .contains("property 0.7500 0.5000 -0.250 -1.125 -0.109")
        .contains("Their interplay 0 -5.375 +0.672 Total -2.000 -15.500 -0.062")
        .contains("less 12.5% of the capital added, which is the price of capital.");
    Objective least = new Objective(new MinCvar(), 0, Double.NEGATIVE_INFINITY, List.of());
    assertThat(changes(PLAIN.with(least).optimal()))
        .contains("Worth marine 0.7500 1.0000 +0.500 +2.250 +0.050")
        .contains("less 20.0% of the capital added, which is the return in force");
  }

  @Test
  void aReturnOnCapitalThatIsSoughtComesFirstAmongTheGains() {
    Objective rorac = new Objective(new MaxRorac(), 0, Double.NEGATIVE_INFINITY, List.of());
    assertThat(ResultPage.of(PLAIN.with(rorac).optimal(), "run").decision().get(1).value())
        .startsWith("The return on capital goes from 20.0% to 25.0%.");
  }

  /** The even lines are property and credit. */
  @Test
  void eachGroupSumsItsLinesBeforeAndAfter() {
    Result result = PLAIN.optimal();
    assertThat(
            words(
                GroupSection.of(
                    LineRow.of(result.mix(), result.current(), result.problem()),
                    result.problem())))
        .contains("<odd> 2 → 2 4.500 5.000 +0.500 22.500 20.000 -2.500 25.0%")
        .contains("even 2 → 1 3.000 0.500 -2.500 15.000 2.000 -13.000 25.0%")
        .contains("Total 4 → 3 7.500 5.500 -2.000 37.500 22.000 -15.500 25.0%");
  }

  private static String changes(Result result) {
    return words(new Changes(result.mix(), result.current(), result.problem()).whole());
  }

  private static String words(Section section) {
    return Terminal.of(List.of(), List.of(section)).replaceAll("\\s+", " ");
  }
}
