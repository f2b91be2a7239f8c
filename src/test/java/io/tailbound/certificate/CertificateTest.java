package io.tailbound.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.problem.Problem;
import io.tailbound.scan.PilotScan;
import io.tailbound.scan.Sample;
import io.tailbound.scan.ScanSums;
import io.tailbound.scan.TailSums;
import io.tailbound.table.MemoryTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Offers the certificate answers that were worked out on paper, first right and then corrupted. No
 * solver runs here.
 *
 * <p>There are four scenarios, so the CVaR at 0.75 is the worst loss. With both lines' means at 2,
 * the problem is to maximise 2a + 2b with 4a - b and 3b - a at most 11. The optimum is a = 4, b =
 * 5. Its multiplier is 18/11, and its tail weights are 4/9 and 5/9.
 */
class CertificateTest {
  private static final double[][] TABLE = {{-4, 1, 5, 6}, {1, -3, 4, 6}};

  /** Here a + b gains 1 in each of the first two scenarios, and more in the others. */
  private static final double[][] HEDGED = {{-4, 2, 5, 6}, {5, -1, 4, 6}};

  private static final String LIMIT = "limits: [{alpha: 0.75, max: 11}]\n";
  private static final double MULTIPLIER = 18.0 / 11;

  private final Posed posed = Posed.of(LIMIT, TABLE);

  private record Posed(CanonicalProblem problem, double[][] table, ScanSums sums) {
    static Posed of(String text, double[][] table) {
      List<String> lines = List.of("a", "b");
      CanonicalProblem problem = CanonicalProblem.of(Problem.parse(text).resolve(lines));
      Sample rows =
          new PilotScan(2, 100, 100, 200).runOn(new MemoryTable(lines, table, null)).sample();
      return new Posed(problem, table, ScanSums.ofTable(problem.tails(), rows, 4));
    }

    Certificate certificate() {
      return new Certificate(problem, sums.statistics(), 1e-8);
    }

    Posed asking(CanonicalProblem question) {
      return new Posed(question, table, sums);
    }

    /** A mix with its true figures. */
    MixClaim claim(double a, double b) {
      double[] results =
          IntStream.range(0, 4).mapToDouble(row -> a * table[0][row] + b * table[1][row]).toArray();
      double[] figures = new double[problem.criteria().size()];
      figures[problem.capital()] = -Arrays.stream(results).min().orElseThrow();
      figures[problem.turnover()] = Math.abs(a) + Math.abs(b);
      figures[problem.expectedResult()] = Arrays.stream(results).average().orElseThrow();
      return new MixClaim(new double[] {a, b}, figures, figures.clone());
    }

    /** The limit's multiplier, with the tail weights of the first two scenarios. */
    Multipliers multipliers(double limit, double first, double second) {
      double[] values = problem.positions().mapToDouble(c -> problem.cost(c).price()).toArray();
      double[][] duals = new double[values.length][0];
      Sample rows = sums.tail(0).rows();
      values[0] = limit;
      duals[0] =
          IntStream.range(0, rows.size())
              .mapToDouble(row -> rows.value(row, 0))
              .map(a -> a == table[0][0] ? first : a == table[0][1] ? second : 0)
              .toArray();
      return new Multipliers(values, duals, 0);
    }

    Primal primal(double a, double b) {
      return certificate().check(claim(a, b), sums);
    }

    Dual dual(double limit, double first, double second) {
      return certificate().check(multipliers(limit, first, second), sums);
    }

    /** The same problem, with more added to the sum of line a over the tail. */
    Posed withSumMovedBy(double change) {
      TailSums tail = sums.tail(0);
      TailSums moved =
          new TailSums(
              tail.rows(),
              tail.counts(),
              0,
              new double[] {change, 0},
              tail.mean(),
              tail.coverage());
      return new Posed(problem, table, sums.withTail(0, moved));
    }

    Verdict judge(Primal mix, Dual dual) {
      return certificate().judge(mix, dual, false);
    }
  }

  private Dual rightDual() {
    return posed.dual(MULTIPLIER, 4.0 / 9, 5.0 / 9);
  }

  @Test
  void theRightAnswerIsOptimal() {
    assertThat(posed.judge(posed.primal(4, 5), rightDual())).isEqualTo(Verdict.OPTIMAL);
    assertThat(posed.certificate().lowerBound(null, rightDual())).isCloseTo(-18, within(1e-11));
  }

  /** The mixes are over the limit, short of the optimum, along the objective, and run away. */
  @ParameterizedTest
  @CsvSource({"4.0000001, 5", "3.999999, 4.999999", "4.000001, 4.999999", "4e9, 5e9", "0, 0"})
  void aCorruptMixIsNotOptimal(double a, double b) {
    assertThat(posed.judge(posed.primal(a, b), rightDual())).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void aMixOutsideItsBoundsByAnyAmountIsNotAllowed() {
    assertThat(posed.primal(0, 1).isFeasible()).isTrue();
    assertThat(posed.primal(-1e-300, 1).isFeasible()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"4.000000002, true", "4.000000003, false"})
  void aLimitHoldsToABillionthOfItself(double a, boolean allowed) {
    assertThat(posed.primal(a, 5).isFeasible()).isEqualTo(allowed);
  }

  /** Under a limit of 0, this mix's CVaR of 11 is a breach however large the bounds are. */
  @Test
  void aHugeBoundDoesNotWidenTheToleranceOfASide() {
    Posed loose =
        Posed.of(
            "{bounds: {max: 1e20}, lines: {a: {min: 1}}, limits: [{alpha: 0.75, max: 0}]}", TABLE);

    assertThat(loose.primal(4, 5).isFeasible()).isFalse();
  }

  /** With a fixed at 1, the least CVaR is 11/4, at b = 5/4. The empty line b leaves it at 4. */
  @ParameterizedTest
  @CsvSource({"1.25, OPTIMAL", "0, UNDECIDED"})
  void aHugeBoundDoesNotWidenTheGap(double b, Verdict verdict) {
    Posed loose =
        Posed.of(
            "{lines: {a: {min: 1, max: 1}, b: {max: 1e20}}, limits: [{alpha: 0.75}], objective: {kind: min-cvar}}",
            TABLE);

    assertThat(loose.judge(loose.primal(1, b), loose.dual(1, 0.75, 0.25))).isEqualTo(verdict);
  }

  @Test
  void theSumsOfAnotherTableProveNothing() {
    Posed other = Posed.of(LIMIT, HEDGED);

    assertThat(posed.certificate().check(other.claim(1, 1), other.sums)).isNull();
    assertThat(posed.certificate().check(other.multipliers(1, 0.5, 0.5), other.sums)).isNull();
  }

  @Test
  void aCorruptFigureIsRejected() {
    for (int criterion = 0; criterion < posed.problem.criteria().size(); criterion++) {
      MixClaim claim = posed.claim(4, 5);
      claim.figures()[criterion] -= 1e-7;

      assertThat(posed.certificate().check(claim, posed.sums)).as("figure %d", criterion).isNull();
    }
  }

  @Test
  void aFalseThresholdCannotHideABreach() {
    MixClaim claim = posed.claim(5, 5);
    claim.figures()[0] = 11;
    claim.thresholds()[0] = 11;

    assertThat(posed.certificate().check(claim, posed.sums)).isNull();
  }

  @ParameterizedTest
  @CsvSource({"1.000001", "0.999999", "0", "-1", "NaN", "Infinity"})
  void aCorruptMultiplierProvesNothing(double factor) {
    Dual dual = posed.dual(factor * MULTIPLIER, 4.0 / 9, 5.0 / 9);

    assertThat(posed.judge(posed.primal(4, 5), dual)).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void aCorruptPriceOfTheObjectiveIsRejected() {
    Multipliers halved = posed.multipliers(MULTIPLIER / 2, 4.0 / 9, 5.0 / 9);
    halved.values()[posed.problem.expectedResult()] = -0.5;

    assertThat(posed.certificate().check(halved, posed.sums)).isNull();
  }

  @ParameterizedTest
  @CsvSource({"0.444445, 0.555555", "0.444444, 0.555555", "1, 0", "0, 0"})
  void corruptTailWeightsProveNothing(double first, double second) {
    Dual dual = posed.dual(MULTIPLIER, first, second);

    assertThat(posed.judge(posed.primal(4, 5), dual)).isEqualTo(Verdict.UNDECIDED);
  }

  @ParameterizedTest
  @CsvSource({"-0.001, 1", "1.001, 0", "NaN, 0.5"})
  void aTailWeightOutsideItsRangeIsRejected(double first, double second) {
    assertThat(posed.dual(MULTIPLIER, first, second)).isNull();
  }

  @Test
  void aCorruptSumContradictsTheMixAndSpoilsTheBound() {
    Posed corrupt = posed.withSumMovedBy(1e-6);

    assertThat(corrupt.primal(4, 5)).isNull();
    assertThat(posed.judge(posed.primal(4, 5), corrupt.dual(MULTIPLIER, 4.0 / 9, 5.0 / 9)))
        .isEqualTo(Verdict.UNDECIDED);
  }

  /** Overstated losses in the tail let a smaller multiplier pass, whose bound is too high. */
  @Test
  void aBoundAboveTheValueIsReportedAsAFault() {
    Dual tooHigh = posed.withSumMovedBy(-1).dual(1.25, 0.35, 0.65);

    assertThatThrownBy(() -> posed.judge(posed.primal(4, 5), tooHigh))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("is above the objective");
  }

  /** With weights of 4/9 and 5/9 the CVaR is at least 11/9 (a + b), which is 11 at a + b = 9. */
  @ParameterizedTest
  @CsvSource({
    "5.0001, 0.4444444444, true",
    "5, 0.4444444444, false",
    "5.0001, 0, false",
    "5.0001, 1, false"
  })
  void aConflictIsProvenOnlyByWeightsThatShowIt(double least, double first, boolean proven) {
    Posed tight = Posed.of(LIMIT + "lines: {a: {min: 4}, b: {min: " + least + "}}", TABLE);
    Multipliers claim = tight.asking(tight.problem.feasibility()).multipliers(1, first, 1 - first);

    assertThat(tight.certificate().judgeConflict(claim, new double[] {4, least}, tight.sums))
        .isEqualTo(proven ? Verdict.INFEASIBLE : Verdict.UNDECIDED);
  }

  /** A direction is a ray if neither 5b - 4a nor 2a - b is below 0, and it is not empty. */
  @ParameterizedTest
  @CsvSource({
    "0.1, 0.1, UNBOUNDED",
    "0.1, 0.08, UNBOUNDED",
    "0.1, 0.0799999, UNDECIDED",
    "0.1, 0, UNDECIDED",
    "0, 0, UNDECIDED",
    "-0.1, -0.1, UNDECIDED"
  })
  void onlyATrueRayProvesAProblemUnbounded(double a, double b, Verdict verdict) {
    assertThat(judgeRay(0, a, b)).isEqualTo(verdict);
  }

  @Test
  void aRayProvesNothingWithoutAnAllowedMix() {
    assertThat(judgeRay(3, 0.1, 0.1)).isEqualTo(Verdict.UNDECIDED);
  }

  private static Verdict judgeRay(double start, double a, double b) {
    Posed hedged = Posed.of(LIMIT, HEDGED);
    RayCertificate rays = hedged.certificate().forRays();
    Primal mix = hedged.asking(rays.feasibility()).primal(start, 0);
    return rays.judge(mix, hedged.asking(rays.recession()).primal(a, b), null);
  }
}
