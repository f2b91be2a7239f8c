package io.tailbound.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.scan.PilotScan;
import io.tailbound.scan.ScanSums;
import io.tailbound.table.MemoryTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Offers the certificate mixes that break one rule each. No solver runs here. */
class SearchCertificateTest {
  private static final double[][] TABLE = {{-4, -2, 5, 6}, {1, -3, 4, 6}};

  private record Posed(CanonicalProblem problem, ScanSums sums, SearchCertificate certificate) {
    static Posed of(String text) {
      MemoryTable table = new MemoryTable(List.of("a", "b"), TABLE, null);
      ResolvedProblem resolved = Problem.parse(text).resolve(table.lines());
      CanonicalProblem problem = CanonicalProblem.of(resolved);
      ScanSums sums =
          ScanSums.ofTable(
              problem.tails(), new PilotScan(2, 100, 100, 200).runOn(table).sample(), 4);
      NonconvexRules rules = NonconvexRules.of(resolved);
      return new Posed(
          problem, sums, new SearchCertificate(problem, rules, sums.statistics(), 1e-4));
    }

    /** At 0.75 the CVaR is the worst of the four losses, and the VaR the next. */
    Primal check(double a, double b) {
      double[] losses =
          IntStream.range(0, 4)
              .mapToDouble(r -> -a * TABLE[0][r] - b * TABLE[1][r])
              .sorted()
              .toArray();
      double[] figures = new double[problem.criteria().size()];
      figures[0] = losses[3];
      figures[problem.turnover()] = a + b;
      figures[problem.expectedResult()] = -Arrays.stream(losses).average().orElseThrow();
      double[] thresholds = new double[figures.length];
      thresholds[0] = losses[2];
      return certificate.check(new MixClaim(new double[] {a, b}, figures, thresholds), sums);
    }
  }

  @Test
  void aShareMustBeOnItsStepToTheLastBit() {
    Posed posed = Posed.of("limits: [{alpha: 0.75}]\nbounds: {max: 1, step: 0.1, min_line: 0.2}");

    assertThat(posed.check(0.3, 0)).isNotNull();
    assertThat(posed.check(0.1 + 0.2, 0)).isNull();
    assertThat(posed.check(0.3, 0.1)).isNull();
  }

  @Test
  void theSmallestExposureCounts() {
    Posed posed =
        Posed.of("limits: [{alpha: 0.75}]\nconstraints: [{name: panel, count: all, max: 1}]");

    assertThat(posed.check(1, 0)).isNotNull();
    assertThat(posed.check(1, 1e-300)).isNull();
  }

  @Test
  void onlyTheTailsWeightMayBeOverAVarLimit() {
    Posed posed = Posed.of("limits: [{alpha: 0.75, measure: var, max: 2}]");

    assertThat(posed.check(1, 0)).isNotNull();
    assertThat(posed.check(1 + 1e-8, 0)).isNull();
  }

  @Test
  void theGapDecidesAndABoundAboveTheMixIsAFault() {
    Posed posed = Posed.of("limits: [{alpha: 0.75}]\nbounds: {max: 1, step: 0.5}");
    Primal mix = posed.check(0, 1);

    assertThat(posed.certificate.isOptimal(mix, -2.0001)).isTrue();
    assertThat(posed.certificate.isOptimal(mix, -2.0003)).isFalse();
    assertThatThrownBy(() -> posed.certificate.isOptimal(mix, -1.99))
        .isInstanceOf(IllegalStateException.class);
  }
}
