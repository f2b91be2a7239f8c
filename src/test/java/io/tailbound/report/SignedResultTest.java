package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.ExitCode;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the summary and the files say of event limits, VaR limits and whole numbers. */
class SignedResultTest {
  private static final Result FEASIBLE = SignedExample.result(Status.FEASIBLE, -120.0);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          alpha: 0.995|1 in 200 AEP TVaR
          return_period: 30, measure: var, above_mean: true|1 in 30 AEP VaR (above the mean)
          return_period: 2.5, basis: occurrence|1 in 2.5 OEP TVaR
          alpha: 0.97, lines: [a]|97% AEP TVaR (1 line)
          alpha: 0.9999, measure: var, events: {where: {zone: [a, b, c, d, e]}}|1 in 10,000 AEP PML (zone a or 4 others)
          """)
  void namesALimitInTheMarketsWords(String keys, String words) {
    ResolvedProblem problem = Problem.parse("limits: {" + keys + "}").resolve(List.of("a", "b"));
    assertThat(LimitWords.of(problem.capitalLimit(), problem)).isEqualTo(words);
  }

  @Test
  void aVarLimitIsJudgedByItsVarAndShowsItsTailAndEvents() {
    assertThat(words(Summary.of(FEASIBLE)))
        .contains(
            "florida 1 in 250 OEP PML 100.00 310.00 9.00 100.00 100.0% binds peril wind, zone FL or GA")
        .contains("The TVaR is 310 under 'florida' (3.1 times its max).")
        .contains("florida storm <7> (40.0%), storm 9 (10.0%)");
  }

  @Test
  void sharesPrintAsCleanMultiplesAndSigningHasItsCost() {
    assertThat(words(Summary.of(FEASIBLE)))
        .contains("gulf 0.035 0.043 -0.008", "panel 2 2 binds", "max_changes 1 2 holds")
        .contains(
            "Signing costs 1 of expected result (1%) against the best fractional mix found, with no cap on counts.");
    assertThat(ResultFiles.of(FEASIBLE, "run").get("lines.csv"))
        .contains("gulf,0.035,,0.043,-0.008,");
  }

  @Test
  void aFeasibleMixClaimsNoMoreThanItsBound() {
    assertThat(ExitCode.of(Status.FEASIBLE)).isZero();
    assertThat(words(Summary.of(FEASIBLE)))
        .startsWith("Feasible: ")
        .contains("none gains more than 21 of expected result")
        .doesNotContain("Proof of", "rice", "tolerance");
    assertThat(words(Summary.of(SignedExample.result(Status.FEASIBLE, null))))
        .contains("no bound on it is known")
        .doesNotContain("Lower bound", "gap");
    assertThat(words(Summary.of(SignedExample.frontier())))
        .contains("not proven best")
        .doesNotContain("rice");
    assertThat(
            ResultFiles.of(SignedExample.frontier(), "run")
                .get("report.html")
                .contains("data-kind=\"price\""))
        .isFalse();
  }

  @Test
  void anOptimumOfASearchSaysHowCloseItIs() {
    assertThat(ResultPage.of(SignedExample.result(Status.OPTIMAL, -99.0), "run").verdict())
        .isEqualTo("Proven optimal within 0.01% on this table");
  }

  @Test
  void anExposureBetweenStepsIsShownWithItsNeighbours() {
    assertThat(words(Summary.of(SignedExample.offStep())))
        .contains("gulf step 0.037 0.035 or 0.04 0.002");
  }

  @Test
  void theReportHasBothCurvesBeforeAndAfter() {
    String page = ResultFiles.of(FEASIBLE, "run").get("report.html");
    assertThat(words(page.substring(0, page.indexOf("</main>")).replaceAll("<[^>]*>", " ")))
        .contains("Return period AEP in force AEP this mix Change OEP in force OEP this mix Change")
        .contains("1 in 250 225.0 250.0 +25.0 180.00 200.00 +20.00")
        .contains("Largest event, OEP (peril wind, zone FL or GA)", "storm &lt;7&gt; 124.00 40.0%");
  }

  @Test
  void resultJsonHoldsTheNewFiguresAndEchoesTheRules() {
    ResultFilesTest.assertHolds(
        ResultFilesTest.json(ResultFiles.of(FEASIBLE, "run").get("result.json")),
        """
        {"status": "feasible", "objective": {"lower_bound": -120, "fractional_value": -100},
         "limits": [{"basis": "aggregate", "measure": "cvar", "driving_events": [], "exceedance": null},
                    {"basis": "occurrence", "measure": "var", "var": 100, "cvar": 310,
                     "driving_events": [{"event": "storm <7>", "loss": 124, "share": 0.4}, {}]}],
         "changes": {"value": 1, "max": 2},
         "occurrence_exceedance": {"losses": [1.6, 8, 80, 160, 200, 800]},
         "problem": {"lines": [{"step": 0.005, "min_line": 0.025}, {}],
                     "limits": [{"events": null},
                                {"events": {"where": {"peril": ["wind"], "zone": ["FL", "GA"]}}}],
                     "constraints": [{"sum": null, "count": {"gulf": 1, "tokyo": 1}}],
                     "turnover": {"max": null, "max_changes": 2}, "solver": {"mip_gap": 1e-4}}}
        """);
  }

  private static String words(String text) {
    return text.replaceAll("\\s+", " ");
  }
}
