package io.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.report.ResultFiles;
import io.tailbound.simulation.Models;
import io.tailbound.storage.Storage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Small, seeded versions of the studies in conf/paper. */
class StudiesTest {
  private static StudyResult run(Study study) {
    return Studies.run(new LocalEngine(Storage.withoutSession()), study, step -> {});
  }

  @Test
  void bothEnginesGiveTheSameRunsAndTheSameEstimatedTruth() {
    Study study =
        Models.paperStudy("five-laws-clayton-bounded", "sizes=[2000]", "runs=9", "truth_rows=4e4");

    StudyResult local = run(study);
    StudyResult spark = Studies.run(new SparkEngine(TestSpark.session(), null), study, step -> {});

    assertThat(local.truth().exact()).isFalse();
    assertThat(local.truth()).isEqualTo(spark.truth());
    assertThat(local.replications()).hasSize(9).isEqualTo(spark.replications());
    assertThat(local.sparkVersion()).isEqualTo(spark.sparkVersion());
  }

  /** With 200 runs, an sd is uncertain by 5%, the slope by 0.04 and a coverage by 1.5 points. */
  @Test
  void theFreeGaussianCaseConvergesAsTheTheoremSays() {
    StudyResult study = run(Models.paperStudy("gaussian-free", "sizes=[2000,12000]", "runs=200"));

    assertThat(study.truth().value()).isCloseTo(-52.959070, within(1e-6));
    assertThat(study.slope()).isCloseTo(-0.5, within(0.12));
    SizeFigures largest = study.sizes().get(1);
    assertThat(largest.failed()).isZero();
    assertThat(Math.sqrt(12_000) * largest.objective().sd()).isCloseTo(161.96, within(24.0));
    assertThat(largest.objective().coverage()).isBetween(0.9, 0.99);
    assertThat(largest.exposures())
        .allSatisfy(line -> assertThat(line.coverage()).isBetween(0.88, 0.99));
    assertThat(largest.limits().get(0).share()).as("the optimiser's optimism").isLessThan(0.5);
  }

  /**
   * The reference is an independent solve of 20,000,000 scenarios, whose error is a third of ours.
   */
  @Test
  void aRowOfTable2AgreesWithinItsSamplingError() {
    Truth truth =
        run(Models.paperStudy(
                "five-laws-clayton-bounded", "sizes=[5000]", "runs=2", "truth_rows=2e6"))
            .truth();

    assertThat(truth.exact()).isFalse();
    assertThat(truth.stdError()).isLessThan(0.2);
    assertThat(truth.value()).isCloseTo(-10.825, within(3 * truth.stdError()));
    assertThat(truth.exposures().subList(0, 2)).containsExactly(2.0, 5.0);
  }

  /** Were the curvature taken from the scenarios that the optimum rests on, it would be 45%. */
  @Test
  void theIntervalOfAHeavyLineMostlyHoldsItsExposure() {
    StudyResult study =
        run(
            Models.paperStudy(
                "five-laws-independent-free", "sizes=[10000]", "runs=80", "truth_rows=1e6"));

    assertThat(study.sizes().get(0).exposures().get(2).coverage()).isGreaterThan(0.68);
  }

  @Test
  void runsWithNoOptimumAreCountedAndListed() {
    // The line's true CVaR is 1.755 - 1, so about half of the samples leave no room for its min.
    Study study =
        Study.read(
            """
            {"model": {"lines": {"=1+1": {"law": "normal", "sd": 1, "expected_result": 1}}},
             "problem": {"bounds": {"min": 1}, "limits": [{"name": "c", "alpha": 0.9, "max": 0.76}]},
             "sizes": [200], "runs": 24}
            """,
            Models.FILES,
            List.of());
    StudyResult result = run(study);

    for (Replication run : result.replications()) {
      double[] losses =
          Arrays.stream(Models.draw(study.model(), 200, run.seed())[0]).map(x -> -x).toArray();
      assertThat(run.status())
          .isEqualTo(Models.cvar(losses, 0.9) > 0.76 ? "infeasible" : "optimal");
    }
    int failed = (int) result.replications().stream().filter(Replication::failed).count();
    assertThat(failed).isBetween(4, 20);
    assertThat(result.warnings())
        .anyMatch(
            warning -> warning.contains(failed + " of 24 runs found no optimum (infeasible)"));

    Map<String, String> files = ResultFiles.of(result, "run");
    JsonObject size =
        JsonParser.parseString(files.get("study.json"))
            .getAsJsonObject()
            .getAsJsonArray("sizes")
            .get(0)
            .getAsJsonObject();
    assertThat(size.get("runs").getAsInt()).isEqualTo(24);
    assertThat(size.get("failed").getAsInt()).isEqualTo(failed);
    assertThat(files.get("runs.csv").lines())
        .hasSize(25)
        .filteredOn(row -> row.contains(",infeasible,"))
        .hasSize(failed);
    assertThat(files.get("report.html")).contains(failed + " of 24 runs found no optimum");
  }

  /** A unit earns 1.5 with its premium, and its true CVaR is 2 * 1.7549833 - 1.5. */
  @Test
  void aGaussianModelGivesEachRunsTrueGain() {
    Study study =
        Study.read(
            """
            {"model": {"lines": {"a": {"law": "normal", "sd": 2, "expected_result": 1}}},
             "problem": {"lines": {"a": {"premium": 0.5, "current": 1}},
                         "limits": [{"name": "c", "alpha": 0.9, "max": 6}]},
             "sizes": [500], "runs": 17}
            """,
            Models.FILES,
            List.of());

    for (Replication run : run(study).replications()) {
      double[] losses =
          Arrays.stream(Models.draw(study.model(), 500, run.seed())[0])
              .map(x -> -x - 0.5)
              .toArray();
      double unitCvar = Models.cvar(losses, 0.9);
      double multiplier = -Arrays.stream(losses).average().orElseThrow() / unitCvar;
      double added = 6 / unitCvar - 1;
      double hidden = added * (2 * 1.7549833 - 1.5 - unitCvar);
      assertThat(run.check().gain().truth()).isCloseTo(1.5 * added, within(1e-6));
      assertThat(run.check().riskAdjustedGain().truth())
          .isCloseTo(1.5 * added - multiplier * hidden, within(1e-5));
    }
  }

  @Test
  void aStudyInWhichEveryRunFailsStillHasItsFiles() {
    StudyResult study =
        run(
            Models.paperStudy(
                "gaussian-bounded", "sizes=[500,1000]", "runs=2", "problem.limits.capital.max=1"));

    assertThat(study.truth()).isNull();
    assertThat(study.slope()).isNull();
    assertThat(study.sizes()).allMatch(size -> size.failed() == 2);
    assertThat(ResultFiles.of(study, "run").get("study.json")).doesNotContain("NaN");
  }
}
