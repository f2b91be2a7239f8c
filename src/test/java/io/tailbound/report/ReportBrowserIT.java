package io.tailbound.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.Gson;
import io.tailbound.problem.ExponentialUtility;
import io.tailbound.problem.MaxUtility;
import io.tailbound.problem.Objective;
import io.tailbound.result.Status;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports in Chromium. It leaves screenshots and PDFs in target/report-shots to look at. */
class ReportBrowserIT {
  private static final Path SHOTS = Path.of("target", "report-shots").toAbsolutePath();
  private static final Examples AWKWARD = Examples.of(Examples.AWKWARD_NAMES);

  @TempDir Path scratch;

  /** What probe.js saw. */
  record Seen(
      String title,
      List<String> drawn,
      List<String> labels,
      List<String> cells,
      List<String> tooltips,
      List<String> tooltipTags,
      List<String> requests,
      List<String> clippedLabels,
      List<String> sorted,
      List<String> filtered,
      List<String> total,
      int emptyCharts,
      int tooWide) {}

  @BeforeEach
  void needsChromium() {
    assumeTrue(Chromium.find().isPresent(), "No chromium on the PATH, and CHROMIUM names none");
  }

  @Test
  void namesStayTextInTablesChartsAndTooltips() throws Exception {
    Seen seen = visit("solve", ResultFiles.of(AWKWARD.optimal(), "run"));

    List<String> names = Examples.AWKWARD_NAMES.stream().map(Phrases::visible).toList();
    assertThat(seen.title()).isEqualTo("Portfolio optimisation: Proven optimal on this table");
    assertThat(seen.drawn()).containsExactly("exceedance", "mix", "capital");
    assertThat(seen.cells()).containsAll(names);
    assertThat(seen.labels()).contains("<b>x</b>", "{a|b} {c} $& &amp;", "__proto__", "TVaR 338");
    assertThat(seen.tooltips()).containsAll(names);
  }

  @Test
  void fiveHundredLongNamesAndBillionsFit() throws Exception {
    Examples large = Examples.large();
    Seen seen = visit("large", ResultFiles.of(large.optimal(), "run"));

    assertThat(seen.cells()).containsAll(large.names());
    assertThat(seen.labels()).contains("TVaR 281.8 bn");
    assertThat(seen.labels()).as("the last page").anyMatch(label -> label.endsWith("treaty 0"));
    // Every fourth line is not held, and earns nothing. Lines 492 and 496 earn half of 493 and 497.
    assertThat(seen.sorted())
        .hasSize(51)
        .allMatch(name -> name.equals("Total") || large.names().indexOf(name) % 4 == 2);
    assertThat(seen.filtered())
        .containsExactly(large.names().get(492), large.names().get(496), "Total of these 2");
    assertThat(seen.total()).contains("495.0 m", "1,980.0 m", "25.0%");
  }

  @Test
  void drawsEachLimitOnItsOwnCurve() throws Exception {
    Seen seen =
        visit("signed", ResultFiles.of(SignedExample.result(Status.FEASIBLE, -120.0), "run"));

    assertThat(seen.title()).isEqualTo("Portfolio optimisation: Meets every rule, not proven best");
    assertThat(seen.labels()).contains("TVaR 400", "PML 100", "TVaR 310", "1 in 250");
  }

  @Test
  void drawsAnEvaluationThatBreaksLimits() throws Exception {
    Seen seen = visit("evaluate", ResultFiles.of(Examples.PLAIN.evaluated(), "run"));

    assertThat(seen.title()).isEqualTo("Evaluation of a mix: 2 broken");
    assertThat(seen.drawn()).containsExactly("exceedance", "mix", "capital");
  }

  @Test
  void explainsAnInfeasibleProblem() throws Exception {
    Seen seen = visit("infeasible", ResultFiles.of(Examples.PLAIN.infeasible(), "run"));

    assertThat(seen.drawn()).isEmpty();
    assertThat(seen.cells()).contains("volume", "31.00001");
  }

  @Test
  void drawsAFrontier() throws Exception {
    Seen seen = visit("frontier", ResultFiles.of(AWKWARD.frontier(), "run"));

    assertThat(seen.drawn()).containsExactly("frontier", "price", "allocation", "paths");
    assertThat(seen.tooltips()).contains("Max 338", "In force", "Same capital", "Capital 169");
  }

  @Test
  void drawsTheErrorOfAUtilityOnItsOwnChart() throws Exception {
    Objective utility =
        new Objective(
            new MaxUtility(new ExponentialUtility(1)), 0, Double.NEGATIVE_INFINITY, List.of());
    Seen seen = visit("utility", ResultFiles.of(Examples.PLAIN.with(utility).frontier(), "run"));

    assertThat(seen.drawn()).containsExactly("frontier", "utility", "price", "allocation", "paths");
  }

  @Test
  void drawsAStudy() throws Exception {
    Seen seen = visit("study", ResultFiles.of(ExampleStudy.of(Examples.AWKWARD_NAMES), "run"));

    assertThat(seen.drawn()).containsExactly("estimates", "estimates");
    assertThat(seen.labels()).contains("log₁₀ sd: slope -0.5", "Normal fit: mean 0, sd 100");
    assertThat(seen.tooltips()).contains("N = 10,000", "-40 to 40");
  }

  @Test
  void wouldNoticeAnErrorInThePage() throws Exception {
    Path page = Files.writeString(scratch.resolve("faulty.html"), "<script>missing()</script>");

    assertThat(chromium().open(page, "--dump-dom").console())
        .singleElement()
        .asString()
        .contains("missing");
  }

  /** Checks what must hold for every report. */
  private Seen visit(String name, Map<String, String> files) throws Exception {
    String html = Objects.requireNonNull(files.get("report.html"));
    shoot(name, html);
    Path probed = scratch.resolve("probed.html");
    Files.writeString(probed, html + "<script>" + probe() + "</script>");
    Chromium.Visit visit = chromium().open(probed, "--dump-dom");
    assertThat(visit.console()).isEmpty();

    String page = visit.output();
    String json = page.substring(page.lastIndexOf("<output>") + 8, page.lastIndexOf("</output>"));
    Seen seen = new Gson().fromJson(URLDecoder.decode(json, UTF_8), Seen.class);
    assertThat(seen.requests()).isEmpty();
    assertThat(seen.emptyCharts()).isZero();
    assertThat(seen.clippedLabels()).isEmpty();
    assertThat(seen.tooWide()).isZero();
    assertThat(seen.tooltipTags()).isSubsetOf("b", "div", "span");
    return seen;
  }

  private void shoot(String name, String html) throws Exception {
    Path page = Files.writeString(Files.createDirectories(SHOTS).resolve(name + ".html"), html);
    Path pdf = SHOTS.resolve(name + ".pdf");
    Files.deleteIfExists(pdf);
    Chromium.Visit visit =
        chromium()
            .open(
                page,
                "--screenshot=" + SHOTS.resolve(name + ".png"),
                "--no-pdf-header-footer",
                "--print-to-pdf=" + pdf);
    assertThat(visit.console()).isEmpty();
    assertThat(pdf).isNotEmptyFile();
  }

  private Chromium chromium() {
    return new Chromium(Chromium.find().orElseThrow(), scratch);
  }

  private static String probe() throws Exception {
    try (InputStream in = ReportBrowserIT.class.getResourceAsStream("probe.js")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
    }
  }
}
