package io.tailbound.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import io.tailbound.input.Mutations;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExposuresTest {
  private static final List<String> LINES = List.of("=1+1", "gulf");
  private static final String RESULT =
      """
      {"format_version": 1, "status": "optimal",
       "lines": [{"name": "gulf", "exposure": 0.25}, {"name": "=1+1", "exposure": 1.234}]}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        RESULT,
        "name,exposure,capital,current\n'=1+1,1.234,5,0\ngulf,0.25,,0\n",
        "Our plan\n\nContract;Share\nGULF ;25%\n=1+1;1,2340\n",
        "exposure\tline\n1.234\t=1+1\n2.5e-1\tgulf\n",
        ",contract,exposure\n0,gulf,0.25\n1,=1+1,1.234\n",
        ",0\ngulf,0.25\n=1+1,1.234\n",
        "{gulf: 25%, =1+1: 1.234}"
      })
  void readsAMixInTheTablesOrder(String text) {
    assertThat(read("f", text)).containsExactly(1.234, 0.25);
  }

  @Test
  void refusesPercentagesWithNoSign() {
    assertThatThrownBy(() -> read("f", "Contract,Share %\ngulf,25\n=1+1,0\n"))
        .hasMessageContaining("the heading says percent");
  }

  @Test
  void readsYamlInlineJsonAndAMap() {
    assertThat(read("f.YML", "gulf: 2\n=1+1: -1\n")).containsExactly(-1, 2);
    assertThat(Exposures.read("{\"gulf\": 2, \"=1+1\": 0}", new MemoryFiles(Map.of()), LINES))
        .containsExactly(0, 2);
    assertThat(Exposures.of(Map.of("Gulf", 2.0, "=1+1", 1.0), LINES)).containsExactly(1, 2);
    assertThatThrownBy(() -> Exposures.of(Map.of("gulf", Double.NaN), LINES))
        .hasMessageContaining("'gulf' has NaN");
  }

  @Test
  void readsAResultThatIsLargerThanAnyOtherFileMayBe() {
    String problem = "\"problem\": [" + "0.125, ".repeat(2_100_000) + "0], \"status";
    String large = RESULT.replace("\"status", problem);
    assertThat(read("result.json", large)).containsExactly(1.234, 0.25);
    assertRefused(large.substring(0, large.lastIndexOf('}')), "is not a whole result.json");
  }

  @Test
  void refusesAMixThatIsNotWhole() {
    assertRefused("name,exposure\ngulf,1\n", "f: no exposure is given for '=1+1'");
    assertRefused("name,exposure\ngulf,1\nGulf,2\n", "f, row 3: the line 'Gulf' is repeated");
    assertRefused("name,exposure\ngolf,1\n", "Did you mean 'gulf'?");
    assertRefused(
        "name,exposure\ngulf,1\n=1+1,\n", "row 3, column 'exposure': a number is missing");
    assertRefused("name,exposure\ngulf,1\n=1+1,1\nTotal,2\n", "a row of totals");
    assertRefused("name,premium\ngulf,1\n=1+1,1\n", "has no column 'exposure'");
    assertRefused("name,exposure\ngulf,1e308\n", "the most that can be summed");
    assertRefused(
        "name,exposure\ngulf,1\n=1+1,1" + "\0".repeat(512), "line 3: the file holds a block");
    assertRefused("name,exposure\n", "has only a header");
    assertRefused("{\"status\": \"optimal\", \"points\": []}", "is a frontier");
    assertRefused(RESULT.replace(": 1,", ": 2,"), "Use a newer tailbound");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", "null", "[{\"name\": \"gulf\", \"exposure\": null}]"})
  void refusesAResultWithNoMix(String lines) {
    assertRefused(
        "{\"status\": \"infeasible\", \"lines\": " + lines + "}",
        "holds no mix, as its status is infeasible");
  }

  @Test
  void readsOrRefusesDamagedText() {
    for (String valid : List.of(RESULT, "name,exposure\n'=1+1,1.5\ngulf,25%\n")) {
      assertThat(Mutations.refusals(valid, 1500, text -> read("f", text))).isBetween(1, 1499);
    }
  }

  private static double[] read(String file, String text) {
    return Exposures.read(file, new MemoryFiles(Map.of(file, text)), LINES);
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> read("f", text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
