package io.tailbound.input;

import static io.tailbound.input.Numbers.COMMA;
import static io.tailbound.input.Numbers.PLAIN;
import static io.tailbound.input.Numbers.POINT;
import static io.tailbound.input.Numbers.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "PLAIN|12_000_000|12000000",
        "PLAIN|1.2e7|12000000",
        "PLAIN|1.2E+07|12000000",
        "PLAIN|99.5%|0.995",
        "PLAIN|57.7 %|0.577",
        "PLAIN|.5|0.5",
        "PLAIN|5.|5",
        "PLAIN|+5|5",
        "PLAIN|1.234|1.234",
        "PLAIN|12,000,000|12000000",
        "PLAIN|1,234.5|1234.5",
        "PLAIN|+1.5e-3|0.0015",
        "PLAIN|+1.5e+3|1500",
        "PLAIN|007|7",
        "PLAIN|-1.234%|-0.01234",
        "POINT|1,234|1234",
        "POINT|(1,234.50)|-1234.5",
        "POINT|12,34,567.5|1234567.5",
        "POINT|1'234.5|1234.5",
        "POINT|\u22123.5|-3.5",
        "POINT|3.5-|-3.5",
        "POINT|(5%)|-0.05",
        "COMMA|1.234|1234",
        "COMMA|1,234|1.234",
        "COMMA|-1.234,5|-1234.5",
        "COMMA|1,2E3|1200",
        "COMMA|1\u00a0234,5|1234.5",
        "COMMA|1\u202f234\u202f567|1234567",
        "COMMA|99,5%|0.995",
        "UNKNOWN|0,125|0.125",
        "UNKNOWN|0.125|0.125",
        "UNKNOWN|1234.567|1234.567",
        "UNKNOWN|1,5|1.5",
        "UNKNOWN|1.234.567|1234567",
        "UNKNOWN|1 234|1234"
      })
  void readsWhatPeopleWrite(Numbers numbers, String text, double expected) {
    assertThat(numbers.read(text)).isEqualTo(expected);
    assertThat(numbers.read(" " + text + "\u00a0")).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-",
        ".",
        ",",
        "%",
        "()",
        "1d",
        "1f",
        "0x1p3",
        "0x10",
        "NaN",
        "Infinity",
        "-inf",
        "1e999",
        "1e",
        "e5",
        "1e+",
        "--1",
        "(-1)",
        "-1-",
        "+-1",
        "1_",
        "_1",
        "1__0",
        "1.2.3",
        "1,2,3",
        "12 34",
        "1 234.567,8",
        "1,234 567",
        "10²",
        "１２",
        "$5",
        "n/a",
        "#DIV/0!",
        "2024-01-31",
        "01.02.2024"
      })
  void refusesAllElse(String text) {
    for (Numbers numbers : Numbers.values()) {
      assertThat(numbers.read(text)).as(numbers.name()).isNaN();
    }
  }

  @Test
  void refusesWhatTheMarkDoesNotSettle() {
    assertThat(List.of(UNKNOWN.read("1,234"), UNKNOWN.read("-1.234"), PLAIN.read("(1,234)")))
        .allMatch(number -> number.isNaN());
    assertThat(PLAIN.whyNot("1,234")).contains("'1,234' could be 1234 or 1.234");
    assertThat(POINT.read("1,5")).isNaN();
    assertThat(PLAIN.read("1,5")).isNaN();
    assertThat(COMMA.read("1.5")).isNaN();
    assertThat(COMMA.whyNot("1.5")).contains("decimal mark is a comma");
    assertThat(POINT.whyNot("€5")).contains("currency sign");
  }

  @Test
  void takesTheMarkFromCellsThatShowIt() {
    assertThat(Numbers.shownBy(List.of("1,234", "2.5", "x,y"), UNKNOWN)).isEqualTo(POINT);
    assertThat(Numbers.shownBy(List.of("1.234", "0,125"), UNKNOWN)).isEqualTo(COMMA);
    assertThat(Numbers.shownBy(List.of("1.234", "7"), UNKNOWN)).isEqualTo(UNKNOWN);
    assertThat(Numbers.shownBy(List.of("1.5", "1,5"), UNKNOWN)).isEqualTo(UNKNOWN);
  }

  @Test
  void roundsAsTheJdkDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      double number = random.nextGaussian() * Math.pow(10, random.nextInt(30) - 12);
      String fixed = "%." + (1 + random.nextInt(18)) + "f";
      double expected = Double.parseDouble(String.format(Locale.ROOT, fixed, number)) + 0.0;
      String grouped = fixed.replace("%", "%,");
      assertThat(POINT.read(String.format(Locale.US, fixed, number))).isEqualTo(expected);
      assertThat(POINT.read(String.format(Locale.US, grouped, number))).isEqualTo(expected);
      assertThat(COMMA.read(String.format(Locale.GERMANY, fixed, number))).isEqualTo(expected);
      assertThat(COMMA.read(String.format(Locale.FRANCE, grouped, number))).isEqualTo(expected);
      assertThat(PLAIN.read(Double.toString(number))).isEqualTo(number);
    }
  }

  @Test
  void readsRandomTextTheSameWithAndWithoutTheFastPath() {
    Random random = new Random(2);
    String alphabet = "0011223459..,,-+eE_ %()'";
    for (int i = 0; i < 20_000; i++) {
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(9), 0, alphabet.length())
          .forEach(c -> text.append(alphabet.charAt(c)));
      for (Numbers numbers : Numbers.values()) {
        Double padded = numbers.read(" " + text);
        assertThat(padded)
            .as("%s %s", numbers, text)
            .isEqualTo((Double) numbers.read(text.toString()));
      }
    }
  }
}
