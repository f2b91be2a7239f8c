package io.tailbound.problem;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tailbound.input.Mutations;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.problem.ScenarioSource.OrdLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemTest {
  private static final List<String> LINES = List.of("Florida", "gulf", "st. lucia");
  private static final String LIMIT = "limits: [{name: capital, alpha: 0.99, max: 100}]\n";
  private static final String FULL =
      """
      format_version: 1
      scenarios: {path: s.csv, values: losses, weight: p, exclude: [year], filter: m = 'v2'}
      bounds: {min: -0.5, max: 1}
      lines:
        florida: {min: 0.1, max: none, premium: 1.2e6, current: 25%}
      limits:
        - {name: wind, alpha: 0.99, max: -3, lines: [gulf, florida], above_mean: true}
        - {name: capital, alpha: 99.5%, max: 12_000_000, confidence: 0.95}
        - {name: 1.in.10, alpha: 0.9}
      constraints:
        - {name: coast, sum: {florida: 1, gulf: -0.5}, min: 0.2}
        - {name: budget, sum: all, min: 1, max: 1}
      turnover: {max: 0.6, cost: 20000}
      objective:
        kind: max-utility
        limit: capital
        min_result: 5
        cost_of_capital: [{rate: 0.05}, {rate: 0.1, above: 6, exponent: 2}]
        utility: {kind: power, risk_aversion: 2, wealth: 300}
      solver: {tolerance: 1e-6, max_scans: 9, time_limit: 30m, seed: -7, sample_rows: 1e3}
      """;

  @Test
  void readsEverySetting() {
    List<Integer> all = List.of(0, 1, 2);
    List<CapitalCost> costs = List.of(new CapitalCost(0.05, 0, 1), new CapitalCost(0.1, 6, 2));
    assertThat(Problem.parse(FULL).resolve(LINES))
        .isEqualTo(
            new ResolvedProblem(
                Values.LOSSES,
                List.of(
                    new Line("Florida", 0.1, POSITIVE_INFINITY, 1_200_000, 0.25),
                    new Line("gulf", -0.5, 1, 0, 0),
                    new Line("st. lucia", -0.5, 1, 0, 0)),
                true,
                List.of(
                    new Limit("wind", 0.99, -3, List.of(0, 1), true, null),
                    new Limit("capital", 0.995, 12_000_000, all, false, 0.95),
                    new Limit("1.in.10", 0.9, POSITIVE_INFINITY, all, false, null)),
                List.of(
                    new Constraint("coast", List.of(1.0, -0.5, 0.0), 0.2, POSITIVE_INFINITY),
                    new Constraint("budget", List.of(1.0, 1.0, 1.0), 1, 1)),
                new Turnover(0.6, 20000),
                new Objective(new MaxUtility(new PowerUtility(2, 300)), 1, 5, costs),
                new SolverSettings(1e-6, 9, Duration.ofMinutes(30), -7, 1000)));
    assertThat(Problem.parse(FULL).source())
        .isEqualTo(
            new ScenarioSource(
                "s.csv",
                null,
                "p",
                List.of(),
                List.of("year"),
                List.of("florida"),
                "m = 'v2'",
                null,
                null,
                null,
                null,
                null,
                Map.of(),
                null));
  }

  @Test
  void needsOnlyALimit() {
    Problem problem = Problem.parse("{\"limits\": [{\"alpha\": 0.99, \"max\": null}]}");
    assertThat(problem.source()).isEqualTo(ScenarioSource.at(null));
    assertThat(problem.resolve(List.of("a")))
        .isEqualTo(
            new ResolvedProblem(
                Values.RESULTS,
                List.of(new Line("a", 0, POSITIVE_INFINITY, 0, 0)),
                false,
                List.of(new Limit("capital", 0.99, POSITIVE_INFINITY, List.of(0), false, null)),
                List.of(),
                null,
                Objective.MAX_RESULT,
                SolverSettings.DEFAULT));
  }

  @Test
  void namesThatLookLikeSomethingElseStayText() {
    ResolvedProblem problem =
        Problem.parse(
                """
                lines: {NO: {max: 1}, 007: {max: 2}, null: {max: 3}, 7: {max: 4}, all: {min: -.inf}}
                limits: [{alpha: 0.9, lines: [null, 007, all]}]
                constraints: [{name: 1, sum: {where: 2}, max: 1}]
                """)
            .resolve(List.of("NO", "007", "null", "7", "all", "where"));
    assertThat(problem.lines()).extracting(Line::max).startsWith(1.0, 2.0, 3.0, 4.0);
    assertThat(problem.lines().get(4).min()).isEqualTo(NEGATIVE_INFINITY);
    assertThat(problem.limits().get(0).lines()).containsExactly(1, 2, 4);
    assertThat(problem.constraints().get(0).coefficients()).endsWith(0.0, 2.0);
  }

  @Test
  void pathsAreRelativeToTheFile(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("terms.csv"), "name,max\ngulf,2\n");
    String text = "scenarios: {path: s/*.csv, scratch: 's3a://b/t'}\nlines: terms.csv\n" + LIMIT;
    Problem problem = Problem.read(Files.writeString(folder.resolve("p.yaml"), text));
    assertThat(problem.source().path()).isEqualTo(folder + "/s/*.csv");
    assertThat(problem.source().scratch()).isEqualTo("s3a://b/t");
    assertThat(problem.resolve(LINES).lines().get(1).max()).isEqualTo(2);
  }

  @Test
  void anotherPathReplacesATable() {
    Problem problem = Problem.parse("scenarios: {table: a.b}\n" + LIMIT).withScenarios("x.csv");
    assertThat(problem.source()).isEqualTo(ScenarioSource.at("x.csv"));
  }

  @Test
  void readsLongAndOasisLayouts() {
    String longTable = "scenarios: {long: {scenario: year, line: c, value: loss, count: 1e5}}\n";
    assertThat(Problem.parse(longTable + LIMIT).source().longLayout())
        .isEqualTo(new LongLayout(List.of("year"), List.of(), "c", Map.of("loss", 1.0), 100_000L));
    Problem oasis = Problem.parse("scenarios: {ord: {samples: 10}}\n" + LIMIT);
    assertThat(oasis.source().ord()).isEqualTo(new OrdLayout(null, 10));
    assertThat(oasis.resolve(LINES).values()).isEqualTo(Values.LOSSES);
  }

  @Test
  void aTableMayTellItsValuesUnlessTheFileDeniesIt() {
    assertThat(Problem.parse(LIMIT).withValues(Values.LOSSES).resolve(LINES).values())
        .isEqualTo(Values.LOSSES);
    Problem explicit = Problem.parse("scenarios: {values: results}\n" + LIMIT);
    assertThatThrownBy(() -> explicit.withValues(Values.LOSSES))
        .hasMessageContaining("scenarios.values: must be losses");
  }

  @Test
  void aCallerMayPassTheUtility() {
    Utility own = new ExponentialUtility(3);
    for (String objective : List.of("", "objective: {kind: max-utility}")) {
      assertThat(Problem.parse(LIMIT + objective).withUtility(own).resolve(LINES).objective())
          .isEqualTo(new Objective(new MaxUtility(own), 0, NEGATIVE_INFINITY, List.of()));
    }
    assertThatThrownBy(() -> Problem.parse(LIMIT + "objective: {kind: min-cvar}").withUtility(own))
        .hasMessageContaining("objective.kind: must be max-utility");
  }

  @ParameterizedTest
  @CsvSource({"90,PT90S", "500ms,PT0.5S", "1h30m,PT90M", "1.5 hours,PT90M", "2d,PT48H"})
  void readsDurations(String text, Duration expected) {
    assertThat(set("solver.time_limit=" + text).solver().timeLimit()).isEqualTo(expected);
  }

  @Test
  void aCountsOverrideTakesANameWithADot() {
    ResolvedProblem problem =
        set(
            "objective=null",
            "constraints=[{name: few, count: {gulf: 1}, max: 2}]",
            "constraints.few.count.st. lucia=2");

    assertThat(problem.constraints().get(0).coefficients()).containsExactly(0.0, 1.0, 2.0);
  }

  @Test
  void overridesGoByName() {
    ResolvedProblem problem =
        set(
            "limits.Capital.max=120",
            "limits.1.in.10.max=7",
            "limits.wind.lines=[gulf]",
            "lines.FLORIDA.premium=3",
            "lines.st. lucia.max=0.5",
            "lines.\"gulf\"={min: 0}",
            "constraints.coast.sum.st. lucia=2",
            "constraints.budget=null",
            "objective.cost_of_capital.2.rate=20%",
            "turnover=null");
    assertThat(problem.limits()).extracting(Limit::max).containsExactly(-3.0, 120.0, 7.0);
    assertThat(problem.limits().get(0).lines()).containsExactly(1);
    assertThat(problem.lines())
        .containsExactly(
            new Line("Florida", 0.1, POSITIVE_INFINITY, 3, 0.25),
            new Line("gulf", 0, 1, 0, 0),
            new Line("st. lucia", -0.5, 0.5, 0, 0));
    assertThat(problem.constraints())
        .containsExactly(new Constraint("coast", List.of(1.0, -0.5, 2.0), 0.2, POSITIVE_INFINITY));
    assertThat(problem.objective().costOfCapital().get(1).rate()).isEqualTo(0.2);
    assertThat(problem.turnover()).isNull();
    assertThat(read("scenarios.filter=a = 'x: y' # z").source().filter())
        .isEqualTo("a = 'x: y' # z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "limits.capitol.max=1|--set limits.capitol.max: unknown name 'capitol'. Did you mean 'capital'?",
        "limits.capital.mx=1|--set: limits.capital: unknown key 'mx'. Did you mean 'max'?",
        "limits.capital.max=|must be a number, but found nothing",
        "limits.capital.max|write the keys, = and the value",
        "limits.capital.max.x=1|'limits.capital.max' is a single value",
        "lines.golf.max=1|unknown line 'golf'. Did you mean 'gulf'?"
      })
  void refusesABadOverride(String override, String message) {
    assertThatThrownBy(() -> set(override)).hasMessageContaining(message);
  }

  @Test
  void warnsOfAnAlphaThatLooksLikeTheTailsShare() {
    List<String> priced = List.of("Florida");
    assertThat(Problem.parse(FULL).warnings(priced)).isEmpty();
    assertThat(read("limits.wind.alpha=1%").warnings(priced))
        .singleElement()
        .asString()
        .contains("'wind' has alpha 0.01");
  }

  @Test
  void warnsOfALineOfLossesThatAloneHasNoPremium() {
    String text = "{scenarios: {values: %s}, lines: {gulf: {premium: 5}}, limits: {alpha: 0.9}}";
    List<String> lines = List.of("gulf", "gluf");
    assertThat(Problem.parse(text.formatted("results")).warnings(lines)).isEmpty();
    assertThat(Problem.parse(text.formatted("losses")).warnings(lines))
        .singleElement()
        .asString()
        .contains("No premium is given for 'gluf'.");
  }

  @Test
  void recordsRefuseNaN() {
    List<Runnable> faults =
        List.of(
            () -> new Line("a", Double.NaN, 1, 0, 0),
            () -> new Limit("a", Double.NaN, 1, List.of(0), false, null),
            () -> new Limit("a", 0.9, Double.NaN, List.of(0), false, null),
            () -> new Constraint("a", List.of(Double.NaN), 0, 1),
            () -> new Turnover(Double.NaN, 0),
            () -> new CapitalCost(1, 0, Double.NaN),
            () -> new PowerUtility(1, Double.NaN));
    faults.forEach(fault -> assertThatIllegalArgumentException().isThrownBy(fault::run));
  }

  @Test
  void readsOrRefusesDamagedText() {
    assertThat(Mutations.refusals(FULL, 3000, text -> Problem.parse(text).resolve(LINES)))
        .isBetween(1, 2999);
    assertThat(Mutations.refusals("lines.\"st. lucia\".max=0.5", 500, ProblemTest::set))
        .isBetween(1, 499);
    assertThat(Mutations.refusals("solver.time_limit=1h30m", 500, ProblemTest::set))
        .isBetween(1, 499);
  }

  @Test
  void theManualsExampleIsValid() throws IOException {
    String manual = Files.readString(Path.of("docs/problem-file.md"));
    ResolvedProblem problem = Problem.parse(manual.split("```(yaml)?", -1)[1]).resolve(LINES);
    assertThat(problem.limits()).extracting(Limit::max).containsExactly(12e6, 3e6);
  }

  @Test
  void readsEachReferenceCase() throws IOException {
    Path cases = Path.of("../shared/cases");
    assumeTrue(Files.isDirectory(cases), "the reference cases are not beside this checkout");
    try (Stream<Path> files = Files.list(cases)) {
      assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
          .isNotEmpty()
          .allSatisfy(ProblemTest::assertResolves);
    }
  }

  private static void assertResolves(Path file) throws IOException {
    Problem problem = Problem.read(file);
    List<String> lines = new ArrayList<>(problem.source().named());
    if (problem.source().longLayout() == null) {
      Path table = Path.of(Objects.requireNonNull(problem.source().path()));
      lines = new ArrayList<>(List.of(Files.readAllLines(table).get(0).split(",")));
      lines.removeAll(problem.source().exclude());
      lines.remove(problem.source().weight());
    }
    ResolvedProblem resolved = problem.resolve(lines);
    String name = file.getFileName().toString();
    assertThat(resolved.lines()).extracting(Line::name).isEqualTo(lines);
    assertThat(resolved.hasWholeNumbers()).as(name).isEqualTo(name.startsWith("signed-"));
    assertThat(resolved.hasVarLimit()).as(name).isEqualTo(name.startsWith("var-"));
  }

  private static Problem read(String... overrides) {
    return Problem.read("p", new MemoryFiles(Map.of("p", FULL)), List.of(overrides));
  }

  private static ResolvedProblem set(String... overrides) {
    return read(overrides).resolve(LINES);
  }
}
