package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.problem.ExponentialUtility;
import io.tailbound.problem.Limit;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.MaxResult;
import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.MaxUtility;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ObjectiveKind;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.report.Block.Fact;
import io.tailbound.result.Estimate;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Frontier;
import io.tailbound.result.Frontier.Point;
import io.tailbound.result.Gain;
import io.tailbound.result.Status;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What leads a frontier's report, and its error band. In force, 7.5 is earned on 37.5. */
class FrontierPageTest {
  private static final Frontier PLAIN = Examples.PLAIN.frontier();

  @Test
  void itLeadsWithTheTwoMatches() {
    Page page = FrontierPage.of(PLAIN, "run");

    assertThat(page.headline())
        .isEqualTo(
            "On this table, the book could earn 1.3 more on the same capital, or earn the same on 4.5 less capital");
    assertThat(page.decision())
        .extracting(Fact::value)
        .containsExactly(
            "With a capital of at most 37.5 at 95% confidence, the expected result rises by 1.3 (17.3%), to 8.8. No estimate of it for fresh scenarios can be trusted.",
            "With an expected result of at least 7.5, the capital falls by 4.5 (12.0%), to 33. That mix is the best found, and is not proven best. No estimate of it for fresh scenarios can be trusted.");
    assertThat(Summary.of(PLAIN)).containsIgnoringWhitespaces(page.headline());
  }

  @Test
  void aMatchThatIsNotSolvedIsNotReplacedByAPoint() {
    Frontier frontier =
        with(
            PLAIN.points(),
            new Point(37.5, Status.STOPPED, null),
            new Point(0, Status.INFEASIBLE, null));
    Page page = FrontierPage.of(frontier, "run");

    assertThat(page.headline()).startsWith("A capital of 11 to 22 gives");
    assertThat(page.decision().get(0).value()).startsWith("Not solved");
    assertThat(page.decision().get(1).value())
        .isEqualTo("No mix that meets the other rules has an expected result of at least 7.5.");
  }

  /** The book in force is over the problem's max, which a match does not keep. */
  @Test
  void aFlatteredFrontierSaysWhatFreshScenariosGive() {
    FreshFigures fresh = new FreshFigures(-5.2, 5.2, 24.64, List.of(24.64, 2.0), true, 900_000L);
    Gain loss = new Gain(new Estimate(-2.3, 0.1), null);
    Point point =
        new Point(22, Status.OPTIMAL, Examples.estimated(Examples.PLAIN.optimum(1), fresh, loss));
    Page page = FrontierPage.of(with(List.of(point), point, point), "run");

    assertThat(page.lead().get(1))
        .contains("the point that earns 5.5 on a capital of 22 to earn 5.2 on 24.64", "900,000");
    assertThat(page.decision().get(0).value())
        .contains("expect that mix to earn 5.2 on a capital of 24.64")
        .contains("paid because the book in force breaks the bounds of 1 line.");
    assertThat(Summary.of(with(List.of(point), point, point))).contains("Fresh capital", "24.640");
  }

  @Test
  void aMatchAtTheSameVarSaysWhatBecomesOfTheCapital() {
    Limit onVar =
        new Limit(
            "capital",
            0.995,
            22,
            List.of(0, 1, 2, 3),
            false,
            null,
            LossBasis.AGGREGATE,
            RiskMeasure.VAR,
            null);
    Frontier frontier =
        with(PLAIN.points(), PLAIN.sameCapital(), null, PLAIN.problem().withLimit(0, onVar));
    Fact match = FrontierMatches.facts(frontier).get(0);

    assertThat(match.label()).isEqualTo("Same VaR");
    assertThat(match.value()).contains("The capital falls by 2.3 (6.1%), to 35.2.");
  }

  /** The last point's objective is -5.5 with a standard error of 0.055, on a capital of 22. */
  static Stream<Arguments> bands() {
    return Stream.of(
        Arguments.of(new MaxResult(), "expected_result", 5.3922),
        Arguments.of(new MaxRorac(), "expected_result", 22 * 5.3922),
        Arguments.of(new MinCvar(), "capital", -5.6078),
        Arguments.of(new MaxUtility(new ExponentialUtility(1)), "utility", 5.3922));
  }

  @ParameterizedTest
  @MethodSource("bands")
  void eachObjectivesIntervalIsDrawnInTheUnitOfAnAxis(ObjectiveKind kind, String axis, double low) {
    Objective objective = new Objective(kind, 0, Double.NEGATIVE_INFINITY, List.of());
    Page page = FrontierPage.of(Examples.PLAIN.with(objective).frontier(), "run");
    Block.Chart chart = (Block.Chart) page.sections().get(1).blocks().get(0);
    JsonObject data = JsonParser.parseString(chart.data().toScript()).getAsJsonObject();
    JsonObject last = data.getAsJsonArray("points").get(2).getAsJsonObject();

    assertThat(data.get("interval_of").getAsString()).isEqualTo(axis);
    assertThat(last.getAsJsonArray("interval").get(0).getAsDouble()).isCloseTo(low, within(1e-3));
  }

  private static Frontier with(List<Point> points, Point sameCapital, Point sameResult) {
    return with(points, sameCapital, sameResult, PLAIN.problem());
  }

  private static Frontier with(
      List<Point> points, Point sameCapital, Point sameResult, ResolvedProblem problem) {
    return new Frontier(
        Status.OPTIMAL,
        "Solved.",
        100_000,
        5,
        2.5,
        points,
        PLAIN.current(),
        sameCapital,
        sameResult,
        List.of(),
        problem,
        null);
  }
}
