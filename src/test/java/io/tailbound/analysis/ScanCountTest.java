package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How many passes a large table takes, with the default budget. */
class ScanCountTest {
  private static final int ROWS = 2_000_000;

  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN, 5, false, 4",
    "HEAVY, 5, false, 4",
    "LAYERS, 5, false, 4",
    "GAUSSIAN, 5, true, 4",
    "LAYERS, 40, false, 7",
    "BINARY, 40, false, 7",
    "HEAVY, 40, true, 7"
  })
  void fewScansProveTheOptimum(Tables.Kind kind, int lines, boolean sorted, int mostScans) {
    Tables.Data data = Tables.draw(kind, ROWS, lines, new Random(1));
    ResolvedProblem problem =
        Problem.parse("{bounds: {max: 3}, limits: [{alpha: 0.99, max: 10}]}")
            .resolve(Tables.names(lines));

    Result result =
        Analysis.solve(problem, (sorted ? data.sorted() : data).table(8), Progress.NONE);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().limits().get(0).binding()).isTrue();
    assertThat(result.scans()).isLessThanOrEqualTo(mostScans);
  }

  @Test
  void theMatchesOfTheBookInForceShareAFrontiersScans() {
    Tables.Data data = Tables.draw(Tables.Kind.GAUSSIAN, ROWS / 4, 5, new Random(1));
    String text = "bounds: {max: 3}\nlimits: [{alpha: 0.99, max: 10}]\n";
    String inForce =
        Tables.names(5).stream()
            .map(line -> line + ": {current: 1}")
            .collect(Collectors.joining(", ", "lines: {", "}"));
    List<Frontier> frontiers =
        Stream.of(text, text + inForce)
            .map(yaml -> Problem.parse(yaml).resolve(Tables.names(5)))
            .map(
                problem ->
                    FrontierAnalysis.trace(problem, data.table(8), null, null, 4, Progress.NONE))
            .toList();

    assertThat(frontiers.get(1).sameCapital().status()).isEqualTo(Status.OPTIMAL);
    assertThat(frontiers.get(1).sameResult().status()).isEqualTo(Status.OPTIMAL);
    assertThat(frontiers.get(1).scans()).isLessThanOrEqualTo(frontiers.get(0).scans());
  }

  @Test
  void eachScansGapIsThatOfItsObjectiveAndBound() {
    ResolvedProblem problem =
        Problem.parse(
                "{bounds: {max: 3}, limits: [{alpha: 0.99, max: 10}], solver: {sample_rows: 1000}}")
            .resolve(Tables.names(10));
    List<Double> gaps = new ArrayList<>();
    Progress progress =
        new Progress() {
          @Override
          public void scanFinished(
              int scan, long scenarios, double objective, double bound, double gap, double breach) {
            if (!Double.isNaN(gap)) {
              gaps.add(gap);
              assertThat(gap).isCloseTo((objective - bound) / Math.abs(objective), within(1e-12));
            }
          }
        };

    for (int seed = 0; seed < 10; seed++) {
      Tables.Data data = Tables.draw(Tables.Kind.HEAVY, 50_000, 10, new Random(seed));
      Analysis.solve(problem, data.table(8), progress);
    }

    assertThat(gaps).anyMatch(gap -> gap > 1e-6);
  }
}
