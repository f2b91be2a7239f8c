package io.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.local.LocalEngine;
import io.tailbound.result.Estimate;
import io.tailbound.result.Interval;
import io.tailbound.simulation.Models;
import io.tailbound.storage.Storage;
import io.tailbound.study.RunCheck.Compared;
import io.tailbound.study.RunCheck.GainCheck;
import io.tailbound.study.RunCheck.LimitCheck;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class TallyTest {
  private static Replication run(
      String status, Interval interval, Compared figure, GainCheck gain) {
    List<Double> ones = Collections.nCopies(5, 1.0);
    LimitCheck limit = new LimitCheck(figure, null, null, null, null);
    RunCheck check =
        new RunCheck(interval, figure, figure, List.of(limit), gain, new GainCheck(null, null));
    return new Replication(100, 1, 1, status, "", 1, -10.0, 1.0, ones, ones, check);
  }

  @Test
  void eachFigureCountsTheRunsThatHaveIt() {
    Study study = Models.paperStudy("gaussian-free", "problem.limits.capital.max=100");
    Population population =
        new ModelPopulation(new LocalEngine(Storage.withoutSession()), study, study.model());
    Tally tally =
        new Tally(
            population,
            List.of(
                run(
                    "optimal",
                    new Interval(-7, -4),
                    new Compared(100, 110.0, 120.0),
                    new GainCheck(new Estimate(4, 1), 5.9)),
                run(
                    "feasible",
                    new Interval(-12, -8),
                    new Compared(80, 90.0, 95.0),
                    new GainCheck(new Estimate(2, 1), 4.1)),
                run("optimal", null, new Compared(90, null, 100.0), new GainCheck(null, 2.0)),
                Replication.failure(100, 4, 1, "infeasible", "", 1)));

    SizeFigures size =
        tally.figures(new Truth(-5, Collections.nCopies(5, 1.0), true, "", null, null, null));

    assertThat(size.objective().intervals()).isEqualTo(2);
    assertThat(size.objective().coverage()).isEqualTo(0.5);
    assertThat(size.limits())
        .containsExactly(new SizeFigures.LimitHeld("capital", null, 2.0 / 3, true, 0.9, 1.0, 1.05));
    assertThat(size.expectedResult()).isEqualTo(new SizeFigures.Means(90, 100.0, 105.0, 2));
    assertThat(size.gain()).isEqualTo(new SizeFigures.GainCovered(3.0, 4.0, 2, 0.5));
    assertThat(size.riskAdjustedGain()).isNull();
    assertThat(tally.warnings())
        .anyMatch(text -> text.contains("1 of 4 runs found a mix that is not"));
  }
}
