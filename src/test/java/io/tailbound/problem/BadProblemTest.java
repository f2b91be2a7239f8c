package io.tailbound.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadProblemTest {
  private static final List<String> LINES = List.of("florida", "gulf");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bounds: {min: 1e200}",
        "lines: {gulf: {premium: -1e200}}",
        "lines: {gulf: {current: 1e200}}"
      })
  void refusesAnAmountThatWouldOverflow(String setting) {
    assertRefused("limits: {alpha: 0.9}\n" + setting, "the most that can be summed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {alpha: 99.5}|limits.1.alpha: must be above 0 and below 1, but found 99.5. For 99.5 percent, write 0.995
          {alpha: 200}|For 1 in 200, write 0.995.
          {alpha: 1}|must be above 0 and below 1
          {alpha: .nan}|'.nan' is not a finite number
          {name: a, max: 1}|limits.a: the key 'alpha' is missing
          {alpha: 0.9, max: }|max: must be a number, but found nothing
          {alpha: 0.9, max: -.inf}|is not a finite number
          {alpha: 0.9, max: 1,500}|If a comma has split a number
          {alpha: 0.9, max: '1,500'}|could be 1500 or 1.5
          {alpha: 0.9, max:1}|Put a space after the colon
          {alpha: 0.9, confidence: 0.95}|has no effect on a limit without max
          {alpha: 0.9, max: 1, confidence: 0.05}|must be at least 0.5
          {alpha: 0.9, above_mean: 2}|must be true or false
          {alpha: 0.9, lines: []}|names no line
          {alpha: 0.9, lines: }|names no line
          {alpha: 0.9, lines: {gulf: 2}}|must be all, a list of lines or
          {alpha: 0.9, lines: [gulf, GULF]}|the line 'GULF' is repeated
          {alpha: 0.9, lines: {where: {region: US}}}|Make 'lines' the path of a CSV file
          {alpha: 0.9, return_period: 10}|alpha and return_period do not go together
          {return_period: 0.995}|return_period: must be above 1
          {return_period: 1e17}|up to 1e12
          {alpha: 0.9, basis: occurence}|Did you mean 'occurrence'?
          {alpha: 0.9, measure: mean}|unknown value 'mean'
          {alpha: 0.9, basis: occurrence, above_mean: true}|above_mean: does not go with basis: occurrence
          {alpha: 0.9, events: {peril: wind}}|such as {where: {peril: wind}}
          {alpha: 0.9, events: {where: {}}}|has no condition
          {alpha: 0.9, events: {where: {peril: []}}}|lists no value
          {name: Bounds, alpha: 0.9}|is reserved
          {name: a, alpha: 0.9}, {name: A, alpha: 0.8}|the name 'A' is repeated
          {name: a, alpha: 0.9}, {alpha: 0.8}|limits.2: the key 'name' is missing
          ""|needs at least one limit
          """)
  void refusesABadLimit(String limits, String message) {
    assertRefused("limits: [" + limits + "]", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          objectve: {}|the problem, line 2: unknown key 'objectve'. Did you mean 'objective'?
          format_version: 2|Use a newer tailbound
          bounds: {min: 2, max: 1}|bounds: min 2 is above max 1
          bounds: [0, 1]|bounds: must be keys and values
          lines: {gulf: {max: -1}}|lines.gulf: min 0 is above max -1
          lines: {gulf: 0.5}|lines.gulf: must be keys and values
          lines: {flordia: {max: 1}}|unknown line 'flordia'. Did you mean 'florida'?
          lines: {gulf: {max: 1}, Gulf: {min: 1}}|'Gulf' and 'gulf' are the same line
          lines: [gulf]|To choose the lines, use scenarios.columns
          lines: absent.csv|absent.csv does not exist
          constraints: [{name: capital, sum: all, max: 1}]|the name 'capital' is repeated
          constraints: [{name: min_result, sum: all, max: 1}]|is reserved
          constraints: [{name: c, sum: all}]|has neither min nor max
          constraints: [{name: c, sum: all, min: 2, max: 1}]|constraints.c: min 2 is above max 1
          constraints: [{name: c, sum: {golf: 1}, max: 1}]|constraints.c.sum.golf: unknown line
          constraints: [{name: c, sum: {gulf: 0,5}, max: 1}]|must be a number, but found nothing
          turnover: {max: 1}|no line has 'current'
          turnover: {max: -1}|turnover.max: must be at least 0
          turnover: {cost: -1}|turnover.cost: must be at least 0
          objective: {kind: max-rorc}|Did you mean 'max-rorac'?
          objective: {limit: capitl}|unknown limit 'capitl'
          objective: {cost_of_capital: {rate: -0.1}}|rate: must be at least 0
          objective: {cost_of_capital: [{rate: 1, exponent: 0.5}]}|exponent: must be at least 1
          objective: {kind: max-utility}|max-utility needs a utility
          objective: {utility: {kind: exponential, risk_aversion: 1}}|has no effect unless
          objective: {kind: max-utility, utility: {kind: exponential, risk_aversion: 0}}|above 0
          objective: {kind: max-utility, utility: {kind: exponential, wealth: 1}}|has no effect
          objective: {kind: max-utility, utility: {kind: power, risk_aversion: 2}}|'wealth' is missing
          objective: {kind: max-utility, utility: {kind: logarithmic, risk_aversion: 2}}|must be 1
          solver: {tolerance: 0}|must be above 0
          solver: {max_scans: 0}|must be a whole number from 1
          solver: {seed: 1e30}|must be a whole number
          solver: {time_limit: 30x}|such as 90s, 30m or 1h30m
          solver: {time_limit: -5}|must be a time above 0
          scenarios: {path: a, table: b}|path and table do not go together
          scenarios: {columns: [a], exclude: [b]}|columns and exclude do not go together
          scenarios: {columns: []}|names no line
          scenarios: {columns: [a, p], weight: p}|'p' is the weight
          scenarios: {values: loses}|Did you mean 'losses'?
          scenarios: {values: results, ord: {}}|an Oasis table holds losses
          scenarios: {long: {scenario: [y], line: y, value: v}}|the column 'y' is named twice
          scenarios: {decimal: ;}|scenarios.decimal: must be
          scenarios: {encoding: utf-9}|must be the name of an encoding
          scenarios: s3a://id:secret@bucket/x|but found 's3a://***@bucket/x'
          """)
  void refusesABadSection(String section, String message) {
    assertRefused("limits: [{name: capital, alpha: 0.99}]\n" + section, message);
  }

  @Test
  void takesUpTo100000LinesAnd100Limits() {
    assertThat(Problem.parse(limits(100)).resolve(lines(100_000)).limits()).hasSize(100);
    assertRefused(limits(101), "has 101 entries, and the most allowed is 100");
    assertThatThrownBy(() -> Problem.parse(limits(1)).resolve(lines(100_001)))
        .hasMessageContaining("100001 lines");
  }

  private static String limits(int count) {
    return "limits: " + lines(count).stream().map(n -> "{name: " + n + ", alpha: 0.9}").toList();
  }

  private static List<String> lines(int count) {
    return IntStream.range(0, count).mapToObj(i -> "n" + i).toList();
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> Problem.parse(text).resolve(LINES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
