package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.ExponentialUtility;
import io.tailbound.problem.MaxResult;
import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.MaxUtility;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ObjectiveKind;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryTest {
  private static final Examples PLAIN = Examples.PLAIN;

  @Test
  void showsEachLineAgainstTheBookInForce() {
    assertThat(Summary.of(PLAIN.optimal()))
        .startsWith("Optimal: 100,000 scenarios, 4 lines, 2 scans, 1.9 s.\n")
        .contains(
            """
              Line      Exposure  Std error  In force   Change  Expected result  Capital   Share  Return  Bound
              property    0.5000     0.0200    0.7500  -0.2500            0.500    2.000    9.1%   25.0%
              marine      1.0000               0.7500  +0.2500            2.000    8.000   36.4%   25.0%  max
              credit           0               0.7500  -0.7500                0        0    0.0%          min
              motor       0.7500               0.7500        0            3.000   12.000   54.5%   25.0%  locked
              Total                                                       5.500   22.000  100.0%   25.0%
            """);
    assertThat(words(Summary.of(PLAIN.optimal())))
        .contains("Capital 37.500 22.000 -15.500", "Return on capital 20.0% 25.0% +5.0 pts")
        .contains("The book in force breaks the limit 'capital' and the bounds of 1 line.")
        .doesNotContain("is heavy");
  }

  @Test
  void turnsEachMultiplierIntoADirectionAndAPrice() {
    assertThat(words(Summary.of(PLAIN.optimal())))
        .contains("capital limit raise max 22 0.125")
        .contains("marine bound raise max 1 0.4", "motor bound lower it 0.75 0.2")
        .contains("credit 10.000 0.30000 3.0%");
  }

  /** The multiplier is 0.125, and the objective is -5.5 with a standard error of 0.055. */
  @ParameterizedTest
  @CsvSource({
    "max-result, 0, worth 0.125 of expected result., 5.392 to 5.608",
    "max-result, 0.1, worth 0.125 of expected result after costs., 5.392 to 5.608",
    "max-rorac, 0, worth 12.5 percentage points of return on capital., 539.2 to 560.8 per cent",
    "max-utility, 0, worth 0.125 of expected utility., 5.392 to 5.608",
    "min-cvar, 0, A price is the capital saved, -5.608 to -5.392"
  })
  void speaksInTheUnitsOfTheObjective(String kind, double rate, String price, String interval) {
    ObjectiveKind chosen =
        Stream.of(
                new MaxResult(),
                new MaxRorac(),
                new MinCvar(),
                new MaxUtility(new ExponentialUtility(0.1)))
            .filter(each -> each.word().equals(kind))
            .findFirst()
            .orElseThrow();
    List<CapitalCost> costs = rate == 0 ? List.of() : List.of(new CapitalCost(rate, 0, 1));
    Objective objective = new Objective(chosen, 0, Double.NEGATIVE_INFINITY, costs);

    assertThat(words(Summary.of(PLAIN.with(objective).optimal())))
        .contains(price, "95% interval " + interval);
  }

  @Test
  void anEvaluationSaysWhatIsBrokenAndClaimsNoProof() {
    assertThat(words(Summary.of(PLAIN.evaluated())))
        .contains("capital limit 37.5 at most 22 15.5", "credit bound 0.75 at most 0.5 0.25")
        .doesNotContain("Proof", "In force", "One more unit");
  }

  @Test
  void aStoppedRunClaimsNoProof() {
    assertThat(Summary.of(PLAIN.stopped(true))).contains("No proof").doesNotContain("Proof of");
    assertThat(Summary.of(PLAIN.stopped(false))).startsWith("Stopped").doesNotContain("Exposure");
  }

  @Test
  void aReliefIsRoundedToTheSideThatWorks() {
    assertThat(words(Summary.of(PLAIN.infeasible())))
        .contains("What cannot hold together - capital - volume")
        .contains("capital raise max 22 31.00001", "volume lower min 1.5 1.234567");
  }

  @Test
  void anUnboundedProblemNamesItsLines() {
    assertThat(words(Summary.of(PLAIN.unbounded())))
        .contains("Lines that grow without end - property - marine");
  }

  @Test
  void aLongBookIsCutButStillAddsUp() {
    String summary = Summary.of(Examples.large().optimal());

    assertThat(summary.lines()).hasSizeLessThan(90).allMatch(row -> row.length() <= 120);
    // In force, the result is 0.75 * 125,250 m and the capital five times that.
    assertThat(words(summary))
        .contains("What changes 375 of 500 lines.", "365 other changes")
        .contains("Total -23,500.0 m -187,937.5 m -7.8 m")
        .contains(Examples.large().names().get(498));
  }

  @Test
  void anAmountStaysOnOneRowWithItsUnit() {
    assertThat(Terminal.of(List.of("x".repeat(96) + " 12 m more"), List.of()))
        .endsWith("x\n12 m more\n");
  }

  @Test
  void noNameCanControlTheTerminal() {
    Examples awkward = Examples.of(Examples.AWKWARD_NAMES);

    for (String summary :
        List.of(
            Summary.of(awkward.optimal()), Summary.of(ExampleStudy.of(Examples.AWKWARD_NAMES)))) {
      assertThat(summary)
          .contains("two\\nrows", "\\u001b[2Jwiped\\u202e", "Zürich 地震")
          .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
    }
  }

  @Test
  void aFrontierListsEveryPoint() {
    assertThat(words(Summary.of(PLAIN.frontier())))
        .contains("1.000 infeasible", "11.000 11.000 2.7500 25.0% 0.125 3 0 optimal");
  }

  @Test
  void aStudyCountsItsFailures() {
    assertThat(words(Summary.of(ExampleStudy.of(PLAIN.names()))))
        .startsWith("Study: 129 runs at 3 sizes, 1 failed")
        .contains("10,000 64 0 -50.000 0 1.000 100.00 64 95.3%", "1 run, unbounded");
  }

  private static String words(String summary) {
    return summary.replaceAll("\\s+", " ");
  }
}
