package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import de.siegmar.fastcsv.reader.CsvReader;
import io.tailbound.input.InputException;
import io.tailbound.input.LocalFiles;
import io.tailbound.problem.Exposures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFilesTest {
  private static final Examples PLAIN = Examples.PLAIN;
  private static final Examples AWKWARD = Examples.of(Examples.AWKWARD_NAMES);

  @TempDir Path folder;

  @Test
  void resultJsonHoldsTheFigures() {
    assertHolds(
        json(file(PLAIN.optimal(), "result.json")),
        """
        {"format_version": 1, "run_id": "run-1", "status": "optimal", "message": "Ended.",
         "scenarios": 100000, "scans": 2, "seconds": 1.9, "expected_result": 5.5, "capital": 22,
         "objective": {"value": -5.5, "lower_bound": -5.5, "gap": 0, "std_error": 0.055,
                       "interval": [-5.607798019149703, -5.392201980850297]},
         "lines": [
           {"name": "property", "exposure": 0.5, "std_error": 0.02, "max": null, "bound": null},
           {"expected_result": 2, "capital": 8, "bound": "max", "bound_multiplier": -0.4},
           {"entry_premium": 0.3, "current": 0.75, "change": -0.75, "return_on_capital": null},
           {"bound": "locked"}],
         "limits": [
           {"name": "capital", "alpha": 0.995, "max": 22, "var": 17.6, "cvar": 22,
            "multiplier": 0.125, "std_error": 0.44, "margin": 0.8, "margin_cost": 0.1},
           {"name": "earnings", "max": null, "multiplier": 0}],
         "constraints": [{"name": "volume", "value": 2.25, "multiplier": 0}],
         "conflict": [], "warnings": ["The tail of marine is heavy."],
         "current": {"expected_result": 7.5, "limits": [{"breached": true}, {"breached": false}]},
         "problem": {"values": "losses", "objective": {"kind": "max-result", "min_result": null},
                     "limits": [{"lines": null}, {"lines": ["property", "marine"], "max": null}]},
         "input": {"source": "s3a://book/ylt", "left_out": ["year"],
                   "filter": "model = 'v23'", "weight": null},
         "versions": {"tailbound": "1.2", "spark": "4.1"}}
        """);
  }

  @Test
  void aResultWithNoMixKeepsEveryKey() {
    JsonObject infeasible = json(file(PLAIN.infeasible(), "result.json"));

    assertThat(infeasible.keySet()).isEqualTo(json(file(PLAIN.optimal(), "result.json")).keySet());
    assertHolds(
        infeasible,
        """
        {"status": "infeasible", "objective": {"value": null}, "expected_result": null, "lines": [],
         "conflict": ["capital", "volume"],
         "reliefs": [{"name": "capital", "side": "max", "given": 22, "needed": 31.00000001}, {}]}
        """);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, 1e306, 1e-320, 0, -1})
  void noFigureBreaksAView(double money) {
    Mix mix = new Examples(PLAIN.names(), money, PLAIN.objective()).optimum(1);
    Result wild = PLAIN.result(Status.OPTIMAL, mix, List.of(), List.of());
    Map<String, String> files = ResultFiles.of(wild, "run-1");

    assertHolds(json(files.get("result.json")), "{\"status\": \"optimal\"}");
    assertThat(List.of(files.get("result.json"), files.get("lines.csv"), Summary.of(wild)))
        .allSatisfy(text -> assertThat(text).doesNotContain("NaN", "Infinity"));
  }

  @Test
  void linesCsvIsExact() {
    assertThat(file(PLAIN.optimal(), "lines.csv"))
        .isEqualTo(
            """
            name,exposure,std_error,current,change,expected_result,capital,capital_share,\
            return_on_capital,min,max,bound,bound_multiplier,entry_premium,breached
            property,0.5,0.02,0.75,-0.25,0.5,2.0,0.09090909090909091,0.25,0.0,,,0.0,,false
            marine,1.0,,0.75,0.25,2.0,8.0,0.36363636363636365,0.25,0.0,1.0,max,-0.4,,false
            credit,0.0,,0.75,-0.75,0.0,0.0,0.0,,0.0,0.5,min,0.3,0.3,false
            motor,0.75,,0.75,0.0,3.0,12.0,0.5454545454545454,0.25,0.75,0.75,locked,0.2,,false
            """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR", "ar-EG"})
  void theLocaleChangesNothing(String tag) {
    Result result = new Examples(PLAIN.names(), 1e6, PLAIN.objective()).optimal();
    Map<String, String> expected = ResultFiles.of(result, "run-1");
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(tag));
    try {
      assertThat(ResultFiles.of(result, "run-1")).isEqualTo(expected);
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lines.csv", "result.json"})
  void aMixReadsBack(String name) throws IOException {
    List<Examples> books =
        List.of(
            AWKWARD, Examples.of(List.of("1", "2.500")), Examples.of(List.of("a;b;c", "Total")));
    for (Examples book : books) {
      Result result = book.optimal();
      List<LineFigures> lines = Objects.requireNonNull(result.mix()).lines();

      assertThat(readBack(result, name, book.names()))
          .containsExactly(lines.stream().mapToDouble(LineFigures::exposure).toArray());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lines.csv", "result.json"})
  void noMixIsReadFromAnInfeasibleResult(String name) {
    assertThatThrownBy(() -> readBack(PLAIN.infeasible(), name, PLAIN.names()))
        .isInstanceOf(InputException.class);
  }

  /** Users keep their results, so this solve of conf/example.yaml stays as it was written. */
  @Test
  void aResultOfFormat1StillReadsBack() {
    String file = "src/test/resources/io/tailbound/report/result-format-1.json";
    List<String> lines =
        List.of(
            "us_wind",
            "us_quake",
            "europe_wind",
            "property",
            "casualty",
            "motor",
            "marine",
            "cyber");

    assertThat(Exposures.read(file, new LocalFiles(), lines))
        .containsExactly(
            0.9399295849759698,
            0.7435621112625311,
            1.2291436051344733,
            1.5,
            1.5,
            1.2,
            0.0,
            1.1109477979227784);
  }

  @Test
  void noCellOfAnyCsvIsAFormula() {
    List<String> files =
        List.of(
            file(AWKWARD.optimal(), "lines.csv"),
            ResultFiles.of(AWKWARD.frontier(), "run-1").get("frontier.csv"),
            ResultFiles.of(ExampleStudy.of(AWKWARD.names()), "run-1").get("runs.csv"));
    for (String csv : files) {
      List<List<String>> rows =
          CsvReader.builder().ofCsvRecord(csv).stream().map(row -> row.getFields()).toList();

      assertThat(rows.get(0)).doesNotHaveDuplicates();
      assertThat(rows.stream().flatMap(List::stream))
          .anyMatch(cell -> cell.endsWith("=1+1"))
          .noneMatch(cell -> cell.matches("(?s)[=+@].*|-2"));
    }
  }

  @Test
  void aFrontierHasTheMixAndMultiplierAtEachPoint() {
    Map<String, String> files = ResultFiles.of(PLAIN.frontier(), "run-1");

    assertThat(files.get("frontier.csv"))
        .startsWith(
            """
            max,status,capital,expected_result,multiplier,var,costs,return_on_capital,objective,\
            lower_bound,gap,std_error,interval_low,interval_high,fresh_capital,fresh_expected_result,\
            exposure_property,exposure_marine,exposure_credit,exposure_motor
            1.0,infeasible,,,,,,,,,,,,,,,,,,
            11.0,optimal,11.0,2.75,0.125,8.8,0.0,0.25,-2.75,-2.75,0.0,0.0275,\
            -2.8038990095748515,-2.6961009904251485,,,0.25,0.5,0.0,0.375
            """);
    assertHolds(
        json(files.get("frontier.json")),
        """
        {"run_id": "run-1", "limit": "capital", "points": [
          {"max": 1, "status": "infeasible", "lines": []}, {"capital": 11}, {}, {"capital": 22}]}
        """);
  }

  @Test
  void aStudyKeepsItsFailedRuns() {
    Map<String, String> files = ResultFiles.of(ExampleStudy.of(List.of("a", "b")), "run-1");

    assertThat(files.get("runs.csv"))
        .isEqualTo(
            """
            rows,run,seed,status,scans,objective,std_error,exposure_a,exposure_b,std_error_a,\
            std_error_b,true_cvar_capital,true_cvar_earnings,message,interval_low,interval_high,\
            fresh_objective,true_objective,expected_result,fresh_expected_result,\
            true_expected_result,gain,gain_std_error,true_gain,risk_adjusted_gain,\
            risk_adjusted_gain_std_error,true_risk_adjusted_gain,limit_table_capital,\
            limit_table_earnings,limit_fresh_capital,limit_fresh_earnings,limit_true_capital,\
            limit_true_earnings,limit_std_error_capital,limit_std_error_earnings,\
            limit_margin_capital,limit_margin_earnings,limit_multiplier_capital,\
            limit_multiplier_earnings
            10,1,11,unbounded,1,,,,,,,,,'=grows,,,,,,,,,,,,,,,,,,,,,,,,,
            100,1,12,optimal,2,-49.5,9.0,2.0,2.0,0.5,0.5,101.0,3.0,,-66.0,-30.0,-47.0,-46.0,49.5,\
            47.0,46.0,4.5,1.25,4.25,,,3.75,90.0,1.0,99.0,1.5,101.0,2.0,4.0,0.25,10.0,,0.5,0.0
            """);
    assertHolds(
        json(files.get("study.json")),
        """
        {"run_id": "run-1", "truth": {"value": -50, "exposures": [2, 2], "exact": true},
         "slope": -0.5, "sizes": [
          {"rows": 10, "runs": 1, "failed": 1, "mean": null, "sd": null, "coverage": null},
          {"rows": 100, "runs": 64, "failed": 0, "mean": -50, "sd": 10, "coverage": 0.953125},
          {"exposures": [{"name": "a", "mean": 2, "sd": 1}, {}], "limits": [{"share": 0.9375}]}]}
        """);
  }

  @Test
  void aReportLeadsWithTheDecision() {
    assertThat(file(PLAIN.optimal(), "report.html"))
        .contains("<h1>The best mix earns an expected 5.5 on a capital of 22</h1>")
        .contains(
            "the best expected result within the tightened limits is 5.392 to 5.608 (95% interval).");
    assertThat(file(PLAIN.evaluated(), "report.html"))
        .contains("of 37.5, but breaks the limit 'capital' and the bounds of 1 line</h1>");
    assertThat(file(PLAIN.infeasible(), "report.html")).contains("<h1>No mix meets");
    assertThat(file(PLAIN.unbounded(), "report.html")).contains("can grow without end</h1>");
    assertThat(file(PLAIN.stopped(false), "report.html")).contains("<h1>The run stopped");
    assertThat(file(PLAIN.stopped(true), "report.html").contains("Proven optimal</span>"))
        .isFalse();
  }

  @Test
  void aReportNamesItsMakerAtTheStart() {
    assertThat(file(PLAIN.optimal(), "report.html").substring(0, 1024)).contains("tailbound");
  }

  @Test
  void noNameIsMarkupInAReport() {
    String page = file(AWKWARD.optimal(), "report.html");

    assertThat(List.of("<b>x</b>", "<script>document", "<!--<script>", "<img src=x"))
        .noneMatch(page::contains);
    assertThat(List.of("<td>&lt;b&gt;x&lt;/b&gt;</td>", "The Apache Software Foundation"))
        .allMatch(page::contains);
  }

  private double[] readBack(Result result, String name, List<String> lines) throws IOException {
    Path path = Files.writeString(folder.resolve(name), file(result, name));
    return Exposures.read(path.toString(), new LocalFiles(), lines);
  }

  private static String file(Result result, String name) {
    return Objects.requireNonNull(ResultFiles.of(result, "run-1").get(name));
  }

  static JsonObject json(String text) {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(text, JsonObject.class);
  }

  /** The actual JSON may have more keys than the expected. */
  static void assertHolds(JsonElement actual, String expected) {
    assertHolds("$", actual, JsonParser.parseString(expected));
  }

  private static void assertHolds(String path, JsonElement actual, JsonElement expected) {
    assertThat(actual).as(path).isNotNull();
    if (expected.isJsonObject()) {
      for (Map.Entry<String, JsonElement> entry : expected.getAsJsonObject().entrySet()) {
        String key = entry.getKey();
        assertHolds(path + "." + key, actual.getAsJsonObject().get(key), entry.getValue());
      }
    } else if (expected.isJsonArray()) {
      assertThat(actual.getAsJsonArray()).as(path).hasSameSizeAs(expected.getAsJsonArray());
      for (int i = 0; i < expected.getAsJsonArray().size(); i++) {
        assertHolds(
            path + "." + i, actual.getAsJsonArray().get(i), expected.getAsJsonArray().get(i));
      }
    } else {
      assertThat(actual).as(path).isEqualTo(expected);
    }
  }
}
