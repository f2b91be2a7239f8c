package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.input.LocalFiles;
import io.tailbound.problem.Exposures;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Frontier;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The terms and the files of a book with as many lines as are allowed. */
class LargeBookTest {
  private static final List<String> NAMES =
      IntStream.range(0, ResolvedProblem.MAX_LINES)
          .mapToObj(i -> "property catastrophe treaty " + i)
          .toList();

  @TempDir Path folder;

  @Test
  void theFilesHoldEveryLineAndAreReadBackAndThePageLaysOutOnlyTheLeadingOnes() throws IOException {
    Result result = Examples.of(NAMES).optimal();
    Map<String, String> files = ResultFiles.of(result, "run");
    double[] mix = result.mix().lines().stream().mapToDouble(LineFigures::exposure).toArray();
    for (String name : List.of("lines.csv", "result.json")) {
      Path file = Files.writeString(folder.resolve(name), files.get(name));
      assertThat(Files.size(file)).isGreaterThan(10 << 20);
      assertThat(Exposures.read(file.toString(), new LocalFiles(), NAMES)).isEqualTo(mix);
    }
    String page = files.get("report.html");
    // Each line is in the page once as data, for the table that sorts. Few are rows of a table.
    assertThat(page.length()).isLessThan(3_000_000 + 100 * NAMES.size());
    assertThat(page.split("<tr", -1).length).isLessThan(1200);
    assertThat(data(page, "sortable").getAsJsonArray("name")).hasSize(NAMES.size());
    assertThat(data(page, "mix").getAsJsonArray("lines")).hasSize(1000);
    assertThat(Summary.of(result)).contains("74,990 other changes").hasSizeLessThan(20_000);
  }

  @Test
  void theChartOfAFrontierStillAddsUpToTheCapital() {
    Frontier frontier = Examples.of(NAMES.subList(0, 1500)).frontier();
    JsonObject chart = data(ResultFiles.of(frontier, "run").get("report.html"), "frontier");
    JsonArray lines = chart.getAsJsonArray("lines");
    double capital = chart.getAsJsonArray("other_capitals").get(0).getAsDouble();
    for (int line = 0; line < 1000; line++) {
      capital += lines.get(line).getAsJsonObject().getAsJsonArray("capitals").get(0).getAsDouble();
    }
    List<LineFigures> all = frontier.points().get(1).mix().lines();
    assertThat(lines).hasSize(1000);
    assertThat(capital)
        .isCloseTo(
            all.stream().mapToDouble(LineFigures::capital).sum(), Percentage.withPercentage(1e-9));
  }

  @Test
  void constraintsSelectFromTheTermsOfEveryLine() throws IOException {
    Files.writeString(
        folder.resolve("terms.csv"),
        IntStream.range(0, NAMES.size())
            .mapToObj(i -> NAMES.get(i) + ",c" + i / 4 + "," + i + "," + "x".repeat(100) + "\n")
            .collect(Collectors.joining("", "name,cedant,premium,note\n", "")));
    String caps =
        IntStream.range(0, 50)
            .mapToObj(i -> "{name: cap%s, sum: {where: {cedant: c%1$s}}, max: 1}".formatted(i))
            .collect(Collectors.joining(", "));
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            "{lines: terms.csv, limits: [{name: capital, alpha: 0.9}], constraints: [%s]}"
                .formatted(caps));
    ResolvedProblem problem = Problem.read(file).resolve(NAMES);
    assertThat(problem.lines().get(99_999).premium()).isEqualTo(99_999);
    List<Double> coefficients = problem.constraints().get(49).coefficients();
    assertThat(IntStream.range(0, NAMES.size()).filter(line -> coefficients.get(line) != 0))
        .containsExactly(196, 197, 198, 199);
  }

  /** The data of the chart or table of this kind. */
  private static JsonObject data(String page, String kind) {
    Matcher source = Pattern.compile(kind + "\" data-source=\"([^\"]*)").matcher(page);
    assertThat(source.find()).isTrue();
    Matcher data = Pattern.compile("id=\"" + source.group(1) + "\">([^<]*)<").matcher(page);
    assertThat(data.find()).isTrue();
    return JsonParser.parseString(data.group(1)).getAsJsonObject();
  }
}
