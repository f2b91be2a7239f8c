package io.tailbound.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The keys that put a limit on the largest event, on some of the events, or on the VaR. */
class EventLimitsTest {
  private static final List<String> LINES = List.of("a", "b");

  @Test
  void readsALimitFromAFileAndFromTheBuilder() {
    Problem problem =
        Problem.parse(
            """
            limits:
              - name: pml
                return_period: 250
                basis: occurrence
                measure: var
                events: {where: {peril: wind, zone: [FL, GA]}}
                max: 3e6
            """);
    Problem built =
        Problem.builder()
            .limit(
                "pml",
                l ->
                    l.returnPeriod(250)
                        .basis(LossBasis.OCCURRENCE)
                        .measure(RiskMeasure.VAR)
                        .eventsWhere("peril", "wind")
                        .eventsWhere("zone", "FL", "GA")
                        .max(3e6))
            .build();
    EventCondition florida =
        new EventCondition(Map.of("peril", List.of("wind"), "zone", List.of("FL", "GA")));

    assertThat(problem.resolve(LINES).limits())
        .containsExactly(
            new Limit(
                "pml",
                0.996,
                3e6,
                List.of(0, 1),
                false,
                null,
                LossBasis.OCCURRENCE,
                RiskMeasure.VAR,
                florida));
    assertThat(built.resolve(LINES)).isEqualTo(problem.resolve(LINES));
    assertThat(problem.needsEvents()).isTrue();
    assertThat(problem.resolve(LINES).hasVarLimit()).isTrue();
  }

  @Test
  void tvarOnTheAggregateBasisIsThePlainLimit() {
    Problem problem =
        Problem.parse("limits: {return_period: 200, measure: TVaR, basis: aggregate}");
    assertThat(problem.resolve(LINES))
        .isEqualTo(Problem.parse("limits: {alpha: 0.995}").resolve(LINES));
    assertThat(problem.needsEvents()).isFalse();
  }

  @Test
  void limitsShareAConditionAndMayHave64() {
    Problem problem = Problem.parse(zones(100, 64));
    assertThat(problem.eventConditions())
        .hasSize(64)
        .isEqualTo(problem.resolve(LINES).eventConditions())
        .startsWith(new EventCondition(Map.of("zone", List.of("0"))));
    assertThatThrownBy(() -> Problem.parse(zones(65, 65)))
        .hasMessageContaining("65 different conditions");
  }

  @Test
  void aCallersOwnUtilityIsRefusedWithAVarLimit() {
    Problem problem = Problem.parse("limits: {alpha: 0.9, measure: var, max: 1}");
    assertThatThrownBy(() -> problem.withUtility(new ExponentialUtility(1)).resolve(LINES))
        .hasMessageContaining("cannot be solved with a limit of measure: var");
  }

  private static String zones(int limits, int zones) {
    String limit = "{name: n%s, alpha: 0.9, events: {where: {zone: %s}}}";
    return "limits: "
        + IntStream.range(0, limits).mapToObj(i -> limit.formatted(i, i % zones)).toList();
  }
}
