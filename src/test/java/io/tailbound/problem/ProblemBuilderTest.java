package io.tailbound.problem;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tailbound.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The builder gives the problem, or the refusal, that the same keys in a file give. */
class ProblemBuilderTest {
  private static final List<String> LINES = List.of("a", "b", "c");
  private static final String LIMIT = "limits: [{name: capital, alpha: 0.99}]\n";

  @Test
  void everySectionMeansWhatItDoesInAFile() {
    assertSame(
        Problem.builder()
            .scenarios(s -> s.path("t.csv").values(Values.LOSSES).weight("p").columns("a", "b"))
            .scenarios(s -> s.filter("x = 1").scratch("s").decimal(",").encoding("UTF-8"))
            .bounds(b -> b.min(NEGATIVE_INFINITY).max(2))
            .line("a", l -> l.min(0.1).max(POSITIVE_INFINITY).premium(1.2e7).current(0.25))
            .limit("capital", l -> l.alpha(0.995).max(-3).confidence(0.9))
            .limit("part", l -> l.alpha(0.9).lines("c", "a").aboveMean(true))
            .constraint("whole", c -> c.sumAll().min(1))
            .constraint("listed", c -> c.sum("a", "b").max(4))
            .constraint("weighted", c -> c.sum("a", 1).sum("c", -2).min(0).max(0))
            .turnover(t -> t.max(0.6).cost(20))
            .objective(o -> o.maxRorac().limit("part").minResult(5))
            .objective(o -> o.costOfCapital(0.05).costOfCapital(1e-9, 6, 2))
            .solver(s -> s.tolerance(1e-7).maxScans(9).seed(Long.MAX_VALUE).sampleRows(500))
            .solver(s -> s.timeLimit(Duration.ofMillis(90_500))),
        """
        scenarios: {path: t.csv, values: losses, weight: p, columns: [a, b], filter: x = 1,
                    scratch: s, decimal: ",", encoding: UTF-8}
        bounds: {min: none, max: 2}
        lines: {a: {min: 0.1, max: none, premium: 12_000_000, current: 0.25}}
        limits:
          - {name: capital, alpha: 99.5%, max: -3, confidence: 0.9}
          - {name: part, alpha: 0.9, lines: [c, a], above_mean: true}
        constraints:
          - {name: whole, sum: all, min: 1}
          - {name: listed, sum: [a, b], max: 4}
          - {name: weighted, sum: {a: 1, c: -2}, min: 0, max: 0}
        turnover: {max: 0.6, cost: 20}
        objective:
          kind: max-rorac
          limit: part
          min_result: 5
          cost_of_capital: [{rate: 5%}, {rate: 1e-9, above: 6, exponent: 2}]
        solver: {tolerance: 1e-7, max_scans: 9, seed: 9223372036854775807, sample_rows: 500,
                 time_limit: 1m30.5s}
        """);
  }

  @Test
  void everyLayoutAndObjectiveMeansWhatItDoesInAFile() {
    assertSame(
        limited()
            .scenarios(
                s ->
                    s.table("db.t")
                        .exclude("z")
                        .longTable(t -> t.scenario("y", "n").line("l").value("v").count(1L << 40))),
        LIMIT
            + "scenarios: {table: db.t, exclude: z,"
            + " long: {scenario: [y, n], line: l, value: v, count: 1099511627776}}");
    assertSame(
        limited().scenarios(s -> s.ord(o -> o.periods(1000).samples(10))),
        LIMIT + "scenarios: {ord: {periods: 1000, samples: 10}}");
    assertSame(limited().objective(o -> o.maxResult()), LIMIT + "objective: {kind: max-result}");
    assertSame(limited().objective(o -> o.minCvar()), LIMIT + "objective: {kind: min-cvar}");
    String utility = LIMIT + "objective: {kind: max-utility, utility: {kind: %s}}";
    assertSame(
        limited().objective(o -> o.maxUtility().exponentialUtility(0.1)),
        utility.formatted("exponential, risk_aversion: 0.1"));
    assertSame(
        limited().objective(o -> o.maxUtility().powerUtility(2, 300)),
        utility.formatted("power, risk_aversion: 2, wealth: 300"));
    assertSame(
        limited().objective(o -> o.maxUtility().logarithmicUtility(300)),
        utility.formatted("logarithmic, wealth: 300"));
  }

  @Test
  void whereSelectsByTheTermsFile(@TempDir Path folder) throws IOException {
    String terms =
        Files.writeString(
                folder.resolve("terms.csv"), "name,zone,peril\na,US,wind\nb,US,hail\nc,EU,wind\n")
            .toString();
    ResolvedProblem problem =
        Problem.builder()
            .lines(terms)
            .limit("us", l -> l.alpha(0.9).linesWhere("zone", "US").linesWhere("peril", "hail"))
            .constraint("wind", c -> c.sumWhere("peril", "wind").max(1))
            .constraint("few", c -> c.countWhere("zone", "US").max(1))
            .build()
            .resolve(LINES);

    assertThat(problem.limits().get(0).lines()).containsExactly(1);
    assertThat(problem.constraints().get(0).coefficients()).containsExactly(1.0, 0.0, 1.0);
    assertThat(problem.constraints().get(1))
        .isEqualTo(
            new Constraint("few", List.of(1.0, 1.0, 0.0), Double.NEGATIVE_INFINITY, 1, true));
    ProblemBuilder chosen = limited().lines(terms).scenarios(s -> s.columnsWhere("zone", "US"));
    assertThat(chosen.build().source().columns()).containsExactly("a", "b");
    ProblemBuilder others = limited().lines(terms).scenarios(s -> s.excludeWhere("zone", "EU"));
    assertThat(others.build().source().exclude()).containsExactly("c");
  }

  @Test
  void aMistakeGetsTheFilesMessage() {
    assertSameRefusal(b -> b, "{}");
    assertSameRefusal(
        b -> b.limit("x", l -> l.alpha(99.5)),
        "{\"limits\": [{\"name\": \"x\", \"alpha\": 99.5}]}");
    assertSameRefusal(
        b -> b.limit("x", l -> l.alpha(0.9).max(NaN)),
        "{\"limits\": [{\"name\": \"x\", \"alpha\": 0.9, \"max\": \"NaN\"}]}");
    assertSameRefusal(
        b -> b.limit("x", l -> l.alpha(0.9).lines()),
        "{\"limits\": [{\"name\": \"x\", \"alpha\": 0.9, \"lines\": []}]}");
    assertSameRefusal(
        b -> b.bounds(r -> r.min(2).max(1)), "{\"bounds\": {\"min\": 2, \"max\": 1}}");
    assertSameRefusal(
        b -> b.bounds(r -> r.max(2).max(1)), "{\"bounds\": {\"max\": 2, \"max\": 1}}");
    assertSameRefusal(
        b -> b.lines("t.csv").line("a", l -> l.max(1)), "{\"lines\": \"t.csv\", \"lines\": {}}");
  }

  @Test
  void aNameIsNeverTakenForAWordOfTheFile() {
    List<String> lines = List.of("all", "null", "where", "a: {b}");
    ResolvedProblem problem =
        Problem.builder()
            .limit("null", l -> l.alpha(0.9).lines("all"))
            .constraint("c", c -> c.sum("where", 2).sum("null", 3).sum("a: {b}", 4).max(1))
            .build()
            .resolve(lines);

    assertThat(problem.limits().get(0).name()).isEqualTo("null");
    assertThat(problem.limits().get(0).lines()).containsExactly(0);
    assertThat(problem.constraints().get(0).coefficients()).containsExactly(0.0, 3.0, 2.0, 4.0);
  }

  @Test
  void aBuiltProblemDoesNotFollowItsBuilder() {
    ProblemBuilder builder = limited().objective(o -> o.minResult(1));
    Problem first = builder.build();
    builder.limit("second", l -> l.alpha(0.9)).objective(o -> o.minCvar());

    assertThat(first.withUtility(new ExponentialUtility(1)).resolve(LINES).limits()).hasSize(1);
    assertThat(builder.build().resolve(LINES).limits()).hasSize(2);
  }

  @Property(seed = "1")
  void aNumberKeepsEveryBit(@ForAll long bits) {
    double max = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L);
    if (Double.isFinite(max)) {
      Problem problem = Problem.builder().limit("x", l -> l.alpha(0.9).max(max)).build();
      assertThat(problem.resolve(LINES).limits().get(0).max()).isEqualTo(max);
    }
  }

  private static ProblemBuilder limited() {
    return Problem.builder().limit("capital", l -> l.alpha(0.99));
  }

  private static void assertSame(ProblemBuilder builder, String yaml) {
    Problem built = builder.build();
    Problem parsed = Problem.parse(yaml);
    assertThat(built.source()).isEqualTo(parsed.source());
    assertThat(built.resolve(LINES)).isEqualTo(parsed.resolve(LINES));
  }

  /** The file is JSON, whose messages have no line numbers. */
  private static void assertSameRefusal(UnaryOperator<ProblemBuilder> calls, String json) {
    assertThatThrownBy(() -> calls.apply(Problem.builder()).build())
        .isInstanceOf(InputException.class)
        .hasMessage(catchThrowable(() -> Problem.parse(json)).getMessage());
  }
}
