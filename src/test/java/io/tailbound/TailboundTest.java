package io.tailbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.problem.Utility;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TailboundTest {
  private static final String INLINE =
      "{\"limits\": [{\"name\": \"capital\", \"alpha\": 0.75, \"max\": 12}]}";

  private final SparkSession spark = TestSpark.session();
  private final Dataset<Row> years =
      spark.sql("select * from values (-4, 2), (2, -2), (5, 2), (5, 2) as years(wind, quake)");
  private final Problem problem = Problem.parse(FourYears.LIMITS);

  @Test
  void solvesADatasetAndLeavesTheSessionAsItWas() {
    var settings = spark.conf().getAll();

    Result result = Tailbound.solve(years, problem);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().lines().get(0).exposure()).isCloseTo(FourYears.WIND, within(1e-6));
    assertThat(result.mix().lines().get(1).exposure()).isCloseTo(FourYears.QUAKE, within(1e-6));
    assertThat(Tailbound.summary(result)).contains("wind", "quake");
    assertThat(Tailbound.files(result)).containsOnlyKeys("result.json", "lines.csv", "report.html");
    assertThat((Object) spark.conf().getAll()).isEqualTo(settings);
    assertThat(spark.sparkContext().isStopped()).isFalse();
  }

  @Test
  void readsTheTableThatAProblemFileNames(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("years.csv"), FourYears.CSV);
    Path file = folder.resolve("problem.yaml");
    Files.writeString(file, "scenarios: {path: years.csv}\n" + FourYears.LIMITS);

    Result result = Tailbound.solve(spark, Tailbound.readProblem(spark, file.toUri().toString()));

    assertThat(result.mix().expectedResult()).isCloseTo(FourYears.EXPECTED_RESULT, within(1e-6));
    assertThat(result.provenance().source()).endsWith("years.csv");
  }

  @Test
  void measuresAMixGivenByName() {
    Result result = Tailbound.evaluate(years, problem, Map.of("Quake", 1.0, "wind", 5.0));

    assertThat(result.status()).isEqualTo(Status.EVALUATED);
    assertThat(result.mix().expectedResult()).isCloseTo(11, within(1e-12));
    assertThat(result.mix().capital()).isCloseTo(18, within(1e-12));
    assertThat(result.mix().limits().get(0).breached()).isTrue();
  }

  @Test
  void passesOnTheDoubtsThatAProblemRaises() {
    Problem doubtful = Problem.parse("limits: [{name: capital, alpha: 0.25, max: 12}]");

    Result result = Tailbound.evaluate(years, doubtful, Map.of("quake", 1.0, "wind", 1.0));

    assertThat(result.warnings()).anyMatch(warning -> warning.contains("alpha 0.25"));
  }

  @Test
  void theFrontierOfAnUnboundedBookIsAStraightLine() {
    Frontier frontier = Tailbound.frontier(years, problem, 4, 12, 3);

    assertThat(frontier.points()).extracting(Frontier.Point::max).containsExactly(4.0, 8.0, 12.0);
    for (Frontier.Point point : frontier.points()) {
      assertThat(point.mix().expectedResult()).isCloseTo(3.5 * point.max(), within(1e-6));
    }
  }

  @Test
  void refusesAFrontierThatHasNoRange() {
    assertThatThrownBy(() -> Tailbound.frontier(years, problem, 12, 4, 3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("from 12 to 4");
    assertThatThrownBy(() -> Tailbound.frontier(years, problem, 4, Double.NaN, 3))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> Tailbound.frontier(years, problem, 0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("points");
  }

  /** The example of docs/java.md. */
  record Shortfall(double charge) implements Utility {
    @Override
    public double loss(double result) {
      return -result + charge * Math.pow(Math.min(result, 0), 2);
    }

    @Override
    public double slope(double result) {
      return -1 + 2 * charge * Math.min(result, 0);
    }

    @Override
    public double curvature(double result) {
      return result < 0 ? 2 * charge : 0;
    }
  }

  @Test
  void maximisesTheCallersOwnUtility() {
    // The mean loss of x units of wind is -2 x + (4 x)^2 / 16, which is least at x = 1.
    Result result = Tailbound.solve(years.select("wind"), problem.withUtility(new Shortfall(0.25)));

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().objective().value()).isCloseTo(-1, within(1e-7));
    assertThat(result.mix().lines().get(0).exposure()).isCloseTo(1, within(1e-3));
  }

  @Test
  void simulatesAModel() {
    String model = "{\"gaussian\": {\"lines\": [\"a\"], \"mean\": [1], \"covariance\": [[4]]}}";

    Dataset<Row> table = Tailbound.simulate(spark, model, 100, 7);

    assertThat(table.columns()).containsExactly("a");
    assertThat(table.collectAsList()).hasSize(100).doesNotHaveDuplicates();
  }

  @Test
  void theBridgeAnswersInJson() {
    JsonObject response =
        bridge(
            """
            {"command": "evaluate", "problem": %s, "exposures": {"wind": 5, "quake": 1},
             "set": ["limits.capital.max=20"], "run_id": "q3", "scenarios": null}
            """);

    assertThat(response.get("exit_code").getAsInt()).isZero();
    assertThat(response.get("status").getAsString()).isEqualTo("evaluated");
    String file = response.getAsJsonObject("files").get("result.json").getAsString();
    JsonObject result = JsonParser.parseString(file).getAsJsonObject();
    assertThat(result.get("run_id").getAsString()).isEqualTo("q3");
    JsonObject limit = result.getAsJsonArray("limits").get(0).getAsJsonObject();
    assertThat(limit.get("max").getAsDouble()).isEqualTo(20);
    assertThat(limit.get("cvar").getAsDouble()).isCloseTo(18, within(1e-12));
  }

  @Test
  void theBridgeReturnsBadInputAsAMessage() {
    JsonObject response =
        bridge("{\"command\": \"solve\", \"problem\": %s, \"set\": [\"lines.wnd.max=1\"]}");

    assertThat(response.get("exit_code").getAsInt()).isEqualTo(2);
    assertThat(response.get("message").getAsString()).contains("wnd", "wind");
  }

  private JsonObject bridge(String request) {
    return JsonParser.parseString(Bridge.call(spark, years, request.formatted(INLINE)))
        .getAsJsonObject();
  }
}
