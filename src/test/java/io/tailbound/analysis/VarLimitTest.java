package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.analysis.EventBook.Loss;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.Frontier;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.table.MemoryTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Limits on the VaR, against closed forms. src/test/python/agreement holds more against HiGHS. */
class VarLimitTest {
  /**
   * Each line has its own bad year of ten, and the 90% VaR excuses one. So one line is written in
   * full, and the other up to the limit. The expected result is a + 2 b.
   */
  private static final EventBook BOOK =
      EventBook.of(2, 10, List.of(new Loss(0, 1, "north", 0, 10), new Loss(1, 2, "north", 1, 10)));

  private static final String TERMS = "lines: {line0: {premium: 2}, line1: {premium: 3}}\n";
  private static final String PML =
      "limits: [{name: pml, alpha: 0.9, basis: occurrence, measure: var, max: 2}]\n";

  private static ResolvedProblem pose(String text) {
    return Problem.parse(TERMS + text).withValues(Values.LOSSES).resolve(BOOK.lines());
  }

  private static Result solve(String text) {
    return Analysis.solve(pose(text), BOOK, Progress.NONE);
  }

  @Test
  void theBetterLineGoesBeyondTheQuantileAndAWarningSaysSo() {
    Result result = solve(PML + "bounds: {max: 1}");

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Definitions.exposures(result.mix()))
        .containsExactly(new double[] {0.2, 1}, within(1e-9));
    LimitFigures pml = result.mix().limits().get(0);
    assertThat(pml.cvar()).isCloseTo(10, within(1e-9));
    assertThat(pml.binding()).isTrue();
    assertThat(pml.breached()).isFalse();
    assertThat(result.warnings()).anyMatch(w -> w.contains("'pml'") && w.contains("5.0 times"));
    assertThat(result.warnings()).anyMatch(w -> w.contains("fresh scenarios"));
  }

  @Test
  void progressShowsOnlyMixesAndBoundsOfTheProblemAsPosed() {
    List<double[]> shown = new ArrayList<>();
    Progress progress =
        new Progress() {
          @Override
          public void scanFinished(
              int scan, long rows, double value, double bound, double gap, double breach) {
            shown.add(new double[] {value, bound});
          }

          @Override
          public void searched(double value, double bound, double gap) {
            shown.add(new double[] {value, bound});
          }
        };

    Analysis.solve(pose(PML + "bounds: {max: 1}"), BOOK, progress);

    assertThat(shown).noneMatch(figures -> figures[0] < -2.2 - 1e-9 || figures[1] > -2.2 + 1e-9);
    assertThat(shown).anyMatch(figures -> figures[0] < -2.2 + 1e-9);
  }

  @Test
  void aConflictIsProvenByBranchingOnTheYears() {
    Result result =
        solve(PML + "bounds: {max: 1}\nconstraints: [{name: volume, sum: all, min: 1.3}]");

    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.conflict()).containsExactly("pml", "volume");
  }

  @Test
  void theFrontierVariesTheVarLimit() {
    Frontier frontier =
        FrontierAnalysis.trace(pose(PML + "bounds: {max: 1}"), BOOK, 1.0, 7.0, 3, Progress.NONE);

    assertThat(frontier.points())
        .hasSize(3)
        .allSatisfy(
            p -> assertThat(p.mix().expectedResult()).isCloseTo(2 + p.max() / 10, within(1e-8)));
  }

  @Test
  void evaluateHoldsTheVarAgainstTheMax() {
    ResolvedProblem problem = pose(PML);

    Result within = Analysis.evaluate(problem, BOOK, new double[] {0.1, 1}, Progress.NONE);
    Result over = Analysis.evaluate(problem, BOOK, new double[] {0.3, 1}, Progress.NONE);

    assertThat(within.mix().limits().get(0).breached()).isFalse();
    assertThat(over.mix().limits().get(0).breached()).isTrue();
  }

  /** For independent normal lines of unit variance, the optimum is |mean| max / (z - |mean|). */
  @Test
  void aTallTableWithNoBoundsNearsTheNormalOptimumAndRepeats() {
    Random random = new Random(5);
    double[][] columns = new double[3][60_000];
    for (double[] column : columns) {
      Arrays.setAll(column, row -> 0.3 + random.nextGaussian());
    }
    MemoryTable table = new MemoryTable(Tables.names(3), columns, null, null, 4);
    String text = "limits: [{alpha: 0.95, measure: var, max: 100}]\nsolver: {sample_rows: 2000}";
    ResolvedProblem problem = Problem.parse(text).resolve(table.lines());

    Result result = Analysis.solve(problem, table, Progress.NONE);

    double[] mix = Definitions.exposures(result.mix());
    double[] results = new Definitions(problem, new Tables.Data(columns, null)).results(mix);
    double mean = 0.3 * Math.sqrt(3);
    assertThat(result.status()).isEqualTo(Status.FEASIBLE);
    assertThat(Arrays.stream(results).filter(each -> -each > 100 + 1e-7).count())
        .isLessThanOrEqualTo(3000);
    assertThat(result.mix().expectedResult()).isCloseTo(100 * mean / (1.6449 - mean), within(1.5));
    assertThat(Definitions.exposures(Analysis.solve(problem, table, Progress.NONE).mix()))
        .isEqualTo(mix);
  }
}
