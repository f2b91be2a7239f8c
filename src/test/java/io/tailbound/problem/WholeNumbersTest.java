package io.tailbound.problem;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steps, minimum lines and counts: how they are read, and which exposures they allow. */
class WholeNumbersTest {
  private static final List<String> LINES = List.of("a", "b", "c");
  private static final String LIMIT = "limits: [{alpha: 0.99}]\n";

  /** The expected exposures are listed in whole thousandths, where no rounding can enter. */
  @Property(seed = "1", tries = 200)
  void theNearestAllowedExposuresAreThoseOfAnEnumeration(
      @ForAll @IntRange(min = -100, max = 60) int min,
      @ForAll @IntRange(max = 200) int width,
      @ForAll @IntRange(min = 1, max = 40) int step,
      @ForAll @IntRange(max = 60) int minLine,
      @ForAll @IntRange(min = -50, max = 100) int current) {
    Line line =
        new Line("a", min / 1e3, (min + width) / 1e3, 0, current / 1e3, step / 1e3, minLine / 1e3);
    TreeSet<Double> allowed = new TreeSet<>(List.of(NEGATIVE_INFINITY, POSITIVE_INFINITY));
    for (int at = min; at <= min + width; at++) {
      if (at == 0 || at == current || (at % step == 0 && Math.abs(at) >= minLine)) {
        allowed.add(at / 1e3);
      }
    }
    for (int at = min - 2; at <= min + width + 2; at++) {
      for (double v : new double[] {at / 1e3, Math.nextUp(at / 1e3), (at - 0.5) / 1e3}) {
        assertThat(List.of(line.atMost(v), line.atLeast(v)))
            .isEqualTo(List.of(allowed.floor(v), allowed.ceiling(v)));
      }
      assertThat(line.allows(at * 0.001)).isEqualTo(allowed.contains(at / 1e3));
    }
  }

  @Test
  void aMinimumLineAloneLeavesAGapOnEachSideOfZero() {
    Line line = new Line("a", NEGATIVE_INFINITY, POSITIVE_INFINITY, 0, 0, 0, 0.1);
    assertThat(List.of(-0.123, -0.05, 0.0, 0.05, 0.123).stream().map(line::atLeast))
        .containsExactly(-0.123, 0.0, 0.0, 0.1, 0.123);
    assertThat(line.atMost(-0.05)).isEqualTo(-0.1);
    assertThat(line.atLeast(NEGATIVE_INFINITY)).isEqualTo(NEGATIVE_INFINITY);
  }

  @Test
  void aLineTakesTheDefaultsUnlessItHasItsOwn() {
    String bounds = LIMIT + "bounds: {max: 0.2, step: 0.5%, min_line: 0.025}\n";
    List<Line> expected =
        List.of(
            new Line("a", 0, 0.2, 0, 0, 0.2, 0.025),
            new Line("b", 0, 0.2, 0, 0, 0, 0),
            new Line("c", 0, 0, 0, 0, 0.005, 0.025));
    assertThat(
            resolve(bounds + "lines: {a: {step: 0.2}, b: {step: none, min_line: 0}, c: {max: 0}}")
                .lines())
        .isEqualTo(expected);
    assertThat(
            withTerms(bounds, "name;Step;MIN_LINE;max\na;20%;;\nb;none;0;\nc;;2,5%;0")
                .resolve(LINES)
                .lines())
        .isEqualTo(expected);
    Problem built =
        Problem.builder()
            .limit("capital", l -> l.alpha(0.99))
            .bounds(b -> b.max(0.2).step(0.005).minLine(0.025))
            .line("a", l -> l.step(0.2))
            .line("b", l -> l.noStep().minLine(0))
            .line("c", l -> l.max(0))
            .build();
    assertThat(built.resolve(LINES).lines()).isEqualTo(expected);
  }

  @Test
  void readsCountsAndChangesFromAFileAndFromTheBuilder() {
    ResolvedProblem problem =
        resolve(
            LIMIT
                + """
                lines: {a: {current: 1}}
                constraints:
                  - {name: panel, count: all, max: 2}
                  - {name: listed, count: [a, c], max: 1}
                  - {name: effort, count: {b: 2.5}, max: 3}
                turnover: {max_changes: 1}
                solver: {mip_gap: 1%}
                """);
    assertThat(problem.constraints())
        .containsExactly(
            new Constraint("panel", List.of(1.0, 1.0, 1.0), NEGATIVE_INFINITY, 2, true),
            new Constraint("listed", List.of(1.0, 0.0, 1.0), NEGATIVE_INFINITY, 1, true),
            new Constraint("effort", List.of(0.0, 2.5, 0.0), NEGATIVE_INFINITY, 3, true));
    assertThat(problem.turnover()).isEqualTo(new Turnover(POSITIVE_INFINITY, 0, 1));
    assertThat(problem.solver().mipGap()).isEqualTo(0.01);
    Problem built =
        Problem.builder()
            .limit("capital", l -> l.alpha(0.99))
            .line("a", l -> l.current(1))
            .constraint("panel", c -> c.countAll().max(2))
            .constraint("listed", c -> c.count("a", "c").max(1))
            .constraint("effort", c -> c.count("b", 2.5).max(3))
            .turnover(t -> t.maxChanges(1))
            .solver(s -> s.mipGap(0.01))
            .build();
    assertThat(built.resolve(LINES)).isEqualTo(problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bounds: {step: 1}|true
          lines: {b: {min_line: 1}}|true
          constraints: [{name: n, count: all, max: 0}]|true
          constraints: [{name: n, count: all, max: none}]|false
          constraints: [{name: max_changes, sum: all, max: 1}]|false
          bounds: {step: none, min_line: 0}|false
          """)
  void onlyARuleThatRestrictsMakesAProblemWhole(String section, boolean whole) {
    assertThat(resolve(LIMIT + section).hasWholeNumbers()).isEqualTo(whole);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          bounds: {step: 0}|bounds.step: step must be above 0, but found 0
          lines: {a: {step: -0.1}}|lines.a.step: step must be above 0
          bounds: {step: .inf}|not a finite number
          bounds: {min_line: -1}|min_line must be at least 0
          bounds: {max: 0.2, min_line: 0.3}|bounds: min_line 0.3 is above max 0.2
          bounds: {min_line: 0.3}~lines: {b: {max: 0.1}}|lines.b: min_line 0.3 is above max 0.1
          bounds: {min: -0.2, max: 0, min_line: 0.3}|is above the size of min -0.2
          lines: {a: {min: 0.11, max: 0.19, step: 0.1}}|no exposure from min 0.11 to max 0.19 is allowed, as none is a multiple of step 0.1.
          lines: {a: {min: 0.1, max: 0.19, step: 0.1, min_line: 0.15}}|step 0.1 and at least min_line 0.15
          lines: {a: {min: 0.11, max: 0.19, step: 0.1, current: 0.25}}|no exposure from
          constraints: [{name: n, count: all, min: 1}]|count, which takes only a max
          constraints: [{name: n, count: all}]|the key 'max' is missing
          constraints: [{name: n, count: all, max: -1}]|must be at least 0 for a count
          constraints: [{name: n, count: {a: -1}, max: 1}]|count.a: must be at least 0 in a count
          constraints: [{name: n, count: all, sum: all, max: 1}]|sum and count do not go together
          constraints: [{name: n, count: 40}]|names no lines to count
          turnover: {max_changes: 3}|no line has 'current'
          lines: {a: {current: 1}}~turnover: {max_changes: 2.5}|must be a whole number from 0
          lines: {a: {current: 1}}~turnover: {max_changes: 2}~constraints: [{name: max_changes, sum: all, max: 1}]|Rename it
          solver: {mip_gap: -1}|must be at least 0 and below 1
          bounds: {step: 1}~objective: {kind: max-utility, utility: {kind: logarithmic, wealth: 1}}|cannot be solved with step
          """)
  void refusesARuleThatCannotBeMeant(String sections, String message) {
    assertThatThrownBy(() -> resolve(LIMIT + sections.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLineMayStayWhereNoStepFits() {
    Line line =
        resolve(LIMIT + "lines: {a: {min: 0.11, max: 0.19, step: 0.1, current: 0.15}}")
            .lines()
            .get(0);
    assertThat(List.of(line.atLeast(0), line.atMost(1))).containsOnly(0.15);
  }

  @Test
  void aTermsFileNamesTheCellOfABadStep() {
    assertThatThrownBy(() -> withTerms(LIMIT, "name,step\na,0.1\nb,0\n"))
        .hasMessageContainingAll("row 3", "step must be above 0");
  }

  @ParameterizedTest
  @CsvSource({
    "Min Line, min_line",
    "Minimum line (%), min_line",
    "minline, min_line",
    "Steps, step",
    "Step size, step"
  })
  void warnsOfAHeadingThatSeemsToBeSuchARule(String heading, String setting) {
    Problem problem = withTerms(LIMIT, "name," + heading + "\na,0.1\nb,0.1\nc,0.1\n");
    assertThat(problem.warnings(LINES))
        .singleElement()
        .asString()
        .contains("not read as '" + setting + "'");
  }

  @Test
  void aColumnOfWordsHeadedStepStaysALabel() {
    Problem problem = withTerms(LIMIT, "name,step\na,quoted\nb,bound\nc,\n");
    assertThat(problem.resolve(LINES).hasWholeNumbers()).isFalse();
  }

  @Test
  void warnsOfAStepThatShutsALineOut() {
    assertThat(Problem.parse(LIMIT + "bounds: {max: 1}\nlines: {b: {step: 5}}").warnings(LINES))
        .singleElement()
        .asString()
        .contains("The step is above the max of 'b'");
  }

  private static ResolvedProblem resolve(String text) {
    return Problem.parse(text).resolve(LINES);
  }

  private static Problem withTerms(String text, String terms) {
    return Problem.read(
        "p", new MemoryFiles(Map.of("p", text + "lines: t.csv", "t.csv", terms)), List.of());
  }
}
