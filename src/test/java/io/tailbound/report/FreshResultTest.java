package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.problem.ExponentialUtility;
import io.tailbound.problem.MaxRorac;
import io.tailbound.problem.MaxUtility;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ObjectiveKind;
import io.tailbound.result.Estimate;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Gain;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How the estimates for fresh scenarios are shown, from made-up figures. */
class FreshResultTest {
  private static final Examples PLAIN = Examples.PLAIN;

  /** The table has 5.5 on a capital of 22, at its max, and 2 under a limit with no max. */
  private static final FreshFigures FLATTERED =
      new FreshFigures(-5.2, 5.2, 24.64, List.of(24.64, 2.0), true, 1_234_567L);

  private static final Gain CLEAR = new Gain(new Estimate(2, 0.1), new Estimate(1, 0.25));

  @Test
  void aMaterialOptimismOpensTheSummaryAndTheReport() {
    Result result = solved(PLAIN, FLATTERED, null);
    String sentences =
        "On fresh scenarios, expect this mix to use 112.0% of the limit 'capital', and to earn 5.2"
            + " (not 5.5). A mix that is fitted to 100,000 scenarios looks better on them than it"
            + " is; about 1,200,000 would bring that optimism under 1%.";

    assertThat(ResultPage.of(result, "run").lead()).containsExactly(sentences);
    assertThat(ResultPage.of(result, "run").verdict()).isEqualTo("Proven optimal on this table");
    assertThat(words(result)).contains("Ended. " + sentences + " Mix", "100.0% 112.0% binds");
  }

  @Test
  void aSmallOptimismStaysInTheTables() {
    FreshFigures close = new FreshFigures(-5.49, 5.49, 22.11, List.of(22.11, 2.0), false, null);

    assertThat(words(solved(PLAIN, close, null)))
        .contains("100.0% 100.5% binds", "an expected result of 5.49 and a capital of 22.11")
        .doesNotContain("expect this mix", "optimism");
  }

  @Test
  void aMixWithNoEstimateIsShownWithAsMuchCautionAsAFlatteredOne() {
    FreshFigures close = new FreshFigures(-5.49, 5.49, 22.11, List.of(22.11, 2.0), false, null);
    Page unknown = ResultPage.of(solved(PLAIN, null, null), "run");
    Page sound = ResultPage.of(solved(PLAIN, close, null), "run");

    assertThat(List.of(unknown.verdict(), unknown.tone()))
        .isEqualTo(List.of("Proven optimal on this table", Page.Tone.CAUTION));
    assertThat(List.of(sound.verdict(), sound.tone()))
        .isEqualTo(List.of("Proven optimal", Page.Tone.GOOD));
  }

  @Test
  void aProofUnderAConfidenceIsOfTheTightenedLimits() {
    assertThat(ResultFiles.of(PLAIN.optimal(), "run").get("report.html"))
        .contains("no mix with the same margins that meets");
  }

  @Test
  void aLimitThatWillBeBrokenIsToldItsRemedy() {
    Result signed = SignedExample.result(Status.FEASIBLE, -120.0);
    FreshFigures fresh = new FreshFigures(-99, 99, 420, List.of(420.0, 109.0), true, null);

    assertThat(FreshWords.of(with(signed, Examples.estimated(signed.mix(), fresh, null), null)))
        .startsWith(
            "On fresh scenarios, expect this mix to use 109.0% of the limit 'florida' and 84.0% of"
                + " the limit 'capital', and to earn 99.")
        .endsWith("To keep within 'florida', give it a confidence, such as 0.95.");
  }

  @Test
  void theSentenceNamesALimitWithNoMaxAndTheObjectivesOwnFigure() {
    FreshFigures fresh = new FreshFigures(-0.2, 5.2, 22, List.of(22.0, 2.5), true, null);

    assertThat(FreshWords.of(solved(aiming(new MaxRorac()), fresh, null)))
        .contains("to reach 2.5 (not 2) under the limit 'earnings'", "return on capital of 20.0%")
        .doesNotContain("to use");
    assertThat(
            FreshWords.of(solved(aiming(new MaxUtility(new ExponentialUtility(1))), fresh, null)))
        .contains("for an expected utility of 0.2 (not 5.5).");
    assertThat(FreshWords.of(solved(aiming(new MinCvar()), FLATTERED, null)))
        .contains("to earn 5.2 (not 5.5) on a capital of 24.64 (not 22).");
  }

  /** The interval is 1 less and plus 1.96 times 0.25. */
  @Test
  void theRiskAdjustedGainDecides() {
    assertThat(words(solved(PLAIN, FLATTERED, CLEAR)))
        .contains(
            "Is the gain real? Yes. On fresh scenarios the change gains 1 of expected result (95%"
                + " interval 0.51 to 1.49), once the tail loss that the table hides is priced in;"
                + " without that, it gains 2.");
    Gain luck = new Gain(new Estimate(2, 0.1), new Estimate(0.1, 0.25));
    assertThat(GainWords.of(solved(PLAIN, FLATTERED, luck)))
        .startsWith("Not shown")
        .contains("The reason to change is that the book in force breaks", "-0.39 to 0.59");
  }

  @Test
  void aLossIsACostOnlyIfTheBookInForceIsNotAllowed() {
    Gain loss = new Gain(new Estimate(-2, 0.25), null);
    Result result = solved(PLAIN, FLATTERED, loss);

    assertThat(GainWords.of(result))
        .isEqualTo(
            "It is a cost, paid because the book in force breaks the limit 'capital' and the bounds"
                + " of 1 line. On fresh scenarios the change loses 2 of expected result (95% interval"
                + " 1.51 to 2.49).");
    assertThat(GainWords.of(with(result, result.mix(), PLAIN.optimum(0.5))))
        .startsWith("No: the book in force does better.");
    // A capital of 21.78 is under the max of 22, but not by the margin of 0.8.
    assertThat(GainWords.of(with(result, result.mix(), PLAIN.optimum(0.99))))
        .contains("within the margin that the confidence sets on 'capital'");
    assertThat(GainWords.of(with(result, result.mix(), PLAIN.optimum(1)))).isEmpty();
  }

  @Test
  void aGainThatIsUnknownNamesTheMixToBlame() {
    Result result = solved(PLAIN, FLATTERED, null);
    Mix unmeasured = SignedExample.offStep().mix();

    assertThat(GainWords.of(result)).contains("no estimate for fresh scenarios");
    assertThat(GainWords.whyUnknown(result.mix(), unmeasured))
        .contains("the book in force has no error bar");
  }

  @Test
  void aGivenMixsGainSaysWhatItAssumes() {
    Mix given = Examples.estimated(PLAIN.optimum(1), null, CLEAR);

    assertThat(GainWords.of(PLAIN.result(Status.EVALUATED, given, List.of(), List.of())))
        .endsWith("That assumes that the mix was not fitted to these scenarios.");
  }

  @Test
  void aGainIsInTheUnitsOfTheObjective() {
    Gain gain = new Gain(new Estimate(0.02, 0.0025), null);

    assertThat(GainWords.of(solved(aiming(new MaxRorac()), null, gain)))
        .contains("gains 2 percentage points of return on capital (95% interval 1.51 to 2.49)");
    assertThat(GainWords.of(solved(aiming(new MinCvar()), null, gain)))
        .contains("saves 0.02 of capital");
  }

  @Test
  void theKeysAreTheSameWithNoMix() {
    JsonObject full = json(solved(PLAIN, FLATTERED, CLEAR));
    JsonObject empty = json(PLAIN.infeasible());

    assertThat(full.get("fresh"))
        .isEqualTo(
            JsonParser.parseString(
                """
                {"objective": -5.2, "expected_result": 5.2, "capital": 24.64, "material": true,
                 "scenarios_for_small_optimism": 1234567}"""));
    assertThat(full.getAsJsonArray("limits").get(0).getAsJsonObject().get("fresh").getAsDouble())
        .isEqualTo(24.64);
    assertThat(full.getAsJsonObject("gain").get("finding").getAsString()).isEqualTo("better");
    for (String key : List.of("fresh", "gain")) {
      assertThat(empty.getAsJsonObject(key).keySet()).isEqualTo(full.getAsJsonObject(key).keySet());
    }
    assertThat(empty.getAsJsonObject("gain").get("risk_adjusted").toString())
        .isEqualTo("{\"value\":null,\"std_error\":null,\"interval\":null}");
  }

  static Result flattered() {
    return solved(PLAIN, FLATTERED, CLEAR);
  }

  private static Examples aiming(ObjectiveKind kind) {
    return PLAIN.with(new Objective(kind, 0, Double.NEGATIVE_INFINITY, List.of()));
  }

  private static Result solved(Examples examples, FreshFigures fresh, Gain gain) {
    Mix mix = Examples.estimated(examples.optimum(1), fresh, gain);
    return examples.result(Status.OPTIMAL, mix, List.of(), List.of());
  }

  private static Result with(Result result, Mix mix, Mix current) {
    return new Result(
        result.status(),
        "",
        10_000,
        1,
        1,
        mix,
        current,
        List.of(),
        List.of(),
        List.of(),
        result.problem(),
        null);
  }

  private static JsonObject json(Result result) {
    return JsonParser.parseString(ResultJson.of(result, "run").toFile()).getAsJsonObject();
  }

  private static String words(Result result) {
    return Summary.of(result).replaceAll("\\s+", " ");
  }
}
