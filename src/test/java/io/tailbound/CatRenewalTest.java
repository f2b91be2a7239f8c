package io.tailbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.analysis.Progress;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.problem.Problem;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.storage.Storage;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The example that has every kind of limit, and shares that can be signed. */
class CatRenewalTest {
  @Test
  void endsInSharesThatCanBeSignedWithinEveryLimit() {
    Problem problem = Problem.read(Path.of("conf/cat-renewal.yaml"));
    Result result =
        new Task(new LocalEngine(Storage.withoutSession()), problem, Progress.NONE).solve();
    assertThat(result.status()).isIn(Status.OPTIMAL, Status.FEASIBLE);
    assertThat(result.provenance().warnings()).isEmpty();
    assertThat(Tailbound.files(result).get("report.html").contains(", local engine")).isTrue();

    // What NumPy finds for the book in force, by grouping the table's rows and sorting the years.
    List<LimitFigures> inForce = result.current().limits();
    assertThat(inForce.get(0).value()).isCloseTo(9_793_692, within(1.0));
    assertThat(inForce.get(1).value()).isCloseTo(6_974_617, within(1.0));
    assertThat(inForce.get(2).value()).isCloseTo(2_273_452, within(1.0));
    assertThat(inForce.get(4).value()).isCloseTo(6_858_475, within(1.0));

    assertThat(result.mix().limits()).allMatch(limit -> limit.value() <= limit.max());
    assertThat(result.mix().expectedResult()).isGreaterThan(result.current().expectedResult());
    List<Double> shares = result.mix().lines().stream().map(LineFigures::exposure).toList();
    assertThat(shares)
        .allMatch(share -> share == 0 || (share >= 0.025 && share <= 0.25))
        .allMatch(
            share -> BigDecimal.valueOf(share).remainder(new BigDecimal("0.005")).signum() == 0);
    int changes = 0;
    for (int line = 0; line < shares.size(); line++) {
      changes += shares.get(line) == result.current().lines().get(line).exposure() ? 0 : 1;
    }
    assertThat(changes).isBetween(1, 15);
  }
}
