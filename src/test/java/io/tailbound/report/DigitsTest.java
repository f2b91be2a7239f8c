package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DigitsTest {
  /** JDK 17's Double.toString spells the last two with needless digits, and JDK 19's does not. */
  @ParameterizedTest
  @CsvSource({
    "0, 0.0",
    "-0.0, 0.0",
    "100, 100.0",
    "-0.1, -0.1",
    "0.30000000000000004, 0.30000000000000004",
    "12000000000, 12000000000.0",
    "0.00001, 0.00001",
    "1.5e-6, 1.5e-6",
    "1.7976931348623157e308, 1.7976931348623157e308",
    "2e23, 2e23",
    "2.82879384806159e17, 2.82879384806159e17"
  })
  void filesSpellANumberOneWay(double value, String spelling) {
    assertThat(Decimals.exact(value)).isEqualTo(spelling);
  }

  /** The reference rounds the double's exact value to 15, 16 and 17 digits in turn. */
  @Test
  void theQuickWayToTheShortestDecimalAgreesWithExactArithmetic() {
    SplittableRandom random = new SplittableRandom(2);
    int quick = 0;
    for (int trial = 0; trial < 40_000; trial++) {
      double any = Math.pow(10, random.nextDouble(-7, 17));
      double round = Math.pow(trial % 2 == 0 ? 10 : 2, random.nextInt(-6, 17));
      double brief = Decimals.rounded(any, random.nextInt(1, 17)).doubleValue();
      double near = round + random.nextInt(-3, 4) * Math.ulp(round);
      for (double value : new double[] {any, -any, brief, near, (float) any}) {
        assertThat(Decimals.shortest(value)).isEqualTo(Decimals.shortestByTrial(value));
      }
      quick += ShortDecimal.of(any) == null ? 0 : 1;
    }
    assertThat(quick).isGreaterThan(28_000);
  }

  @Test
  void everyDoubleReadsBackExactly() {
    new SplittableRandom(1)
        .longs(5_000)
        .mapToDouble(Double::longBitsToDouble)
        .filter(Double::isFinite)
        .forEach(value -> assertThat(Double.parseDouble(Decimals.exact(value))).isEqualTo(value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          52.95907    | 52.959         | 52.96
          -1234567.8  | -1,234,568     | -1.235 m
          999999.6    | 1,000,000      | 1 m
          999990000   | 999,990,000    | 1 bn
          12345678901 | 12,345,678,901 | 12.35 bn
          0.000123456 | 0.00012346     | 0.0001235
          1.23456e-9  | 1.2346e-9      | 1.235e-9
          3e20        | 3e20           | 3e20
          NaN         | ''             | ''
          """)
  void peopleGetRoundedNumbers(double value, String number, String brief) {
    assertThat(Digits.number(value)).isEqualTo(number);
    assertThat(Digits.brief(value)).isEqualTo(brief);
  }

  @Test
  void aColumnSharesItsDecimalsButHidesNoSmallNumber() {
    assertThat(column(120.5, -3.0, 0.0, 0.00042, Double.POSITIVE_INFINITY))
        .containsExactly("120.50", "-3.00", "0", "0.00042", "");
    assertThat(column(12e9, 3.4e7, 5e5)).containsExactly("12,000 m", "34 m", "0.5 m");
  }

  @Test
  void levelsKeepTheirDigits() {
    assertThat(Digits.level(0.9)).isEqualTo("90%");
    assertThat(Digits.level(0.9997)).isEqualTo("99.97%");
  }

  private static List<String> column(Double... values) {
    return Arrays.stream(values).map(Digits.fitting(Arrays.asList(values))).toList();
  }
}
