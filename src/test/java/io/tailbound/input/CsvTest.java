package io.tailbound.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,c\n1.5,1234,3\n4,5,6",
        "a;b;c\r\n1,5;1.234;3\r\n4;5;6\r\n;;\r\n",
        "a\tb\tc\r1.5\t1,234\t3\r\r4\t5\t6\r",
        "a|b|c\n1.5|1234|3\n   \n4|5|6\n",
        " a , \"b\", c\n1.5, \"1,234\" ,3\n4,5,6\n",
        "sep=;\na;b;c\n1,5;1234;3\n4;5;6\n",
        "Losses, by line, 2024\n\na;b;c\n1,5;1234;3\n4;5;6\n",
        "Losses,,\n,,\na,b,c\n1.5,1234,3\n4,5,6\n",
        "Exported,2024-01-31\nRows,2\nBy,x\na,b,c\n1.5,1234,3\n4,5,6\n",
        "Property,,Marine\na,b,c\n1.5,1234,3\n4,5,6\n",
        "x,y,z\n\na,b,c\n1.5,1234,3\n4,5,6\n"
      })
  void readsTheSameTableHoweverItIsSaved(String text) {
    CsvTable table = CsvTable.parse(text, "f");
    Numbers numbers = table.numbersIn(List.of(0, 1, 2));
    assertThat(table.header()).containsExactly("a", "b", "c");
    assertThat(table.rows().stream().flatMap(row -> row.cells().stream()).map(numbers::read))
        .containsExactly(1.5, 1234.0, 3.0, 4.0, 5.0, 6.0);
  }

  @Test
  void findsAHeaderOfNumbersOrOfOneName() {
    assertThat(sniff("101,102,103\n1.5,2,3\n").header()).containsExactly("101", "102", "103");
    assertThat(sniff("Title\n101,102,103\n1.5,2,3\n").skipLines()).isEqualTo(1);
    assertThat(sniff("Title\n\n101,102\n1.5,2\n").skipLines()).isEqualTo(2);
    assertThat(sniff("Title\n\nonly\n1\n2\n").header()).containsExactly("only");
    assertThat(sniff("only\n1,5\n2\n").numbers()).isEqualTo(Numbers.COMMA);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",a\nx,NA\ny,1\n",
        ",a,b\n0,1,2\n1,3,4\n",
        "a,b\n1,2,3\n4,5,6\n7,8,9\n",
        "a,,b\n\n1,2,3\n4,5,6\n",
        "name,min,\nflorida,1,\ngulf,none,note\n",
        "a,b\n1,2\n\nx,y\n3,4\n",
        "only\n\n1\n2\n"
      })
  void neverTakesTheHeaderForATitle(String text) {
    assertThat(sniff(text).skipLines()).isZero();
  }

  @Test
  void aSemicolonInsideCellsIsNoDelimiter() {
    assertThat(sniff("name,tags\nx,a;b\ny,c;d\n").delimiter()).isEqualTo(',');
  }

  @Test
  void aHeadIsNotJudgedByItsCutLine() {
    assertThat(CsvDialect.sniff("a;b\n1;2\n3;1.2", false, null, "f").numbers())
        .isEqualTo(Numbers.UNKNOWN);
    assertThat(CsvDialect.sniff("a;b\n1.234;2\n", true, ",", "f").numbers())
        .isEqualTo(Numbers.COMMA);
  }

  @Test
  void refusesWhatCannotBeReadSafely() {
    assertRefused(" \n,,\n", "f is empty");
    assertRefused("1.5,2\n3,4\n", "the header holds numbers such as '1.5'");
    assertRefused("a,b\n1,2\n3\n5,6\n", "f, row 3: the header has 2 cells, and this row has 1");
    assertRefused(
        "a,b,c\nx,0,5,\ny,1,\nz,1,\n", "f, row 2: the header has 3 cells, and this row has 4");
    assertRefused("a,A\n1,2\n", "two columns are named 'A'");
    assertRefused("a,b\n1,x\n2,\"y\n3,z\n", "f, row 3: a quote is never closed");
    assertRefused("a,b\n1,x\n2,\"y\n3,\"z\"\n", "quote");
  }

  @Test
  void readsOrRefusesDamagedText() {
    for (String valid : List.of("T\n\na,b\n\"x, y\",1.5\nz,\"1,234\"\n", "sep=;\na;b\n1,5;2\n")) {
      assertThat(Mutations.refusals(valid, 2000, text -> CsvTable.parse(text, "f")))
          .isBetween(1, 1999);
    }
  }

  private static CsvDialect sniff(String text) {
    return CsvDialect.sniff(text, true, null, "f");
  }

  private static void assertRefused(String text, String message) {
    assertThatThrownBy(() -> CsvTable.parse(text, "f"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
