package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.analysis.EventBook.Loss;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.DrivingEvent;
import io.tailbound.result.Frontier;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.table.MemoryTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Limits on events, against closed forms. src/test/python/agreement holds more against HiGHS. */
class EventLimitTest {
  /**
   * Of ten years, one has an event on each line and one has an event on both. So the 90% occurrence
   * CVaR is max(10 a, 10 b), and the expected result is 1.6 a + b.
   */
  private static final EventBook BOOK =
      EventBook.of(
          2,
          10,
          List.of(
              new Loss(0, 1, "north", 0, 10),
              new Loss(0, 2, "south", 1, 10),
              new Loss(1, 3, "north", 0, 4),
              new Loss(1, 3, "south", 1, 4)));

  private static final String LINES =
      "bounds: {max: 1}\nlines: {line0: {premium: 3}, line1: {premium: 2.4}}\n";
  private static final String LARGEST = "{name: largest, alpha: 0.9, basis: occurrence, max: 6}";

  private static ResolvedProblem pose(String text, EventBook book) {
    return Problem.parse(text).withValues(Values.LOSSES).resolve(book.lines());
  }

  private static Result solve(String text, EventBook book) {
    ResolvedProblem problem = pose(text, book);
    return Analysis.solve(problem, book.scannedFor(problem), Progress.NONE);
  }

  @Test
  void twoEventsOfOneYearEachGetTheWholeLimit() {
    Result result = solve(LINES + "limits: [" + LARGEST + "]", BOOK);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(Definitions.exposures(result.mix()))
        .containsExactly(new double[] {0.6, 0.6}, within(1e-9));
    assertThat(result.mix().limits().get(0).multiplier()).isCloseTo(0.26, within(1e-8));
    assertThat(result.mix().lines().stream().mapToDouble(LineFigures::capital).sum())
        .isCloseTo(6, within(1e-8));
  }

  @Test
  void aZoneCountsOnlyItsOwnRowsAndNoPremium() {
    String north = "{name: north, alpha: 0.8, events: {where: {zone: north}}, max: 3.5}";

    Result result = solve(LINES + "limits: [" + north + "]", BOOK);

    assertThat(Definitions.exposures(result.mix()))
        .containsExactly(new double[] {0.5, 1}, within(1e-9));
  }

  @Test
  void underAUtilityItActsAsTheBoundsThatItImplies() {
    String objective =
        "objective: {kind: max-utility, utility: {kind: exponential, risk_aversion: 0.05}}\n";

    Result limited = solve(LINES + objective + "limits: [" + LARGEST + "]", BOOK);
    Result bounded =
        solve(LINES.replace("max: 1", "max: 0.6") + objective + "limits: [{alpha: 0.9}]", BOOK);

    assertThat(limited.status()).isEqualTo(Status.OPTIMAL);
    assertThat(limited.mix().limits().get(0).binding()).isTrue();
    assertThat(limited.mix().objective().value())
        .isCloseTo(bounded.mix().objective().value(), within(1e-7));
  }

  @Test
  void theFrontierIsTheLimitTimesItsMultiplier() {
    ResolvedProblem problem = pose(LINES + "limits: [" + LARGEST + "]", BOOK);

    Frontier frontier = FrontierAnalysis.trace(problem, BOOK, 2.0, 8.0, 4, Progress.NONE);

    assertThat(frontier.points())
        .hasSize(4)
        .allSatisfy(
            p -> assertThat(p.mix().expectedResult()).isCloseTo(0.26 * p.max(), within(1e-8)));
  }

  @Test
  void aConflictNamesTheLimitAndHowFarItMustGive() {
    Result result =
        solve(
            LINES + "limits: [" + LARGEST + "]\nconstraints: [{name: volume, sum: all, min: 1.5}]",
            BOOK);

    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.conflict()).containsExactly("largest", "volume");
    assertThat(result.reliefs().get(0).needed()).isCloseTo(7.5, within(1e-6));
  }

  @Test
  void evaluateGivesEulerSharesAndTheEventsThatDriveEachLimit() {
    ResolvedProblem problem =
        pose(
            LINES
                + "limits: [{name: largest, alpha: 0.8, basis: occurrence}, {name: annual, alpha: 0.85}]",
            BOOK);

    Mix mix = Analysis.evaluate(problem, BOOK, new double[] {1, 0.5}, Progress.NONE).mix();

    assertThat(mix.lines().stream().mapToDouble(LineFigures::capital).toArray())
        .containsExactly(new double[] {7, 1}, within(1e-12));
    assertEvents(mix.limits().get(0), List.of("event1", "event3"), 5, 3);
    assertEvents(mix.limits().get(1), List.of("event1", "event2", "event3"), 10 / 1.5, 5 / 1.5, 2);
    assertThat(mix.occurrenceExceedance()).contains(new Mix.ReturnPeriodLoss(10, 6));
    assertThat(mix.aggregateExceedance().get(9).loss()).isCloseTo(6 - 4.2, within(1e-12));
  }

  private static void assertEvents(LimitFigures limit, List<String> names, double... losses) {
    assertThat(limit.drivingEvents()).extracting(DrivingEvent::event).isEqualTo(names);
    assertThat(limit.drivingEvents().stream().mapToDouble(DrivingEvent::loss).toArray())
        .containsExactly(losses, within(1e-9));
    assertThat(limit.drivingEvents().get(0).share())
        .isCloseTo(losses[0] / Arrays.stream(losses).sum(), within(1e-9));
  }

  /** The larger of two uniform losses has the density 2 x, so its excess has known moments. */
  @Test
  void theErrorBarAndTheMarginAreThoseOfTheLargestEvent() {
    Random random = new Random(1);
    List<Loss> losses = new ArrayList<>();
    for (int year = 0; year < 20_000; year++) {
      losses.add(new Loss(year, 1, "north", 0, random.nextDouble()));
      losses.add(new Loss(year, 2, "north", 0, random.nextDouble()));
    }
    String limit = "limits: [{alpha: 0.75, basis: occurrence, max: 1, confidence: 0.95}]";

    Mix mix =
        solve("lines: {line0: {premium: 2}}\n" + limit, EventBook.of(1, 20_000, losses)).mix();

    double var = Math.sqrt(0.75);
    double rest = 1 - var;
    double first = var * rest * rest + 2 * Math.pow(rest, 3) / 3;
    double second = 2 * var * Math.pow(rest, 3) / 3 + Math.pow(rest, 4) / 2;
    double error =
        mix.lines().get(0).exposure() * Math.sqrt((second - first * first) / 20_000) / 0.25;
    assertThat(mix.limits().get(0).stdError()).isCloseTo(error, within(0.05 * error));
    assertThat(mix.limits().get(0).margin()).isCloseTo(1.645 * error, within(0.1 * error));
  }

  @Test
  void aTableWithNoEventsIsRefused() {
    ResolvedProblem problem = pose(LINES + "limits: [" + LARGEST + "]", BOOK);
    MemoryTable table = new MemoryTable(BOOK.lines(), new double[][] {{1, 2}, {3, 4}}, null);

    assertThatThrownBy(() -> Analysis.solve(problem, table, Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("long.event");
  }
}
