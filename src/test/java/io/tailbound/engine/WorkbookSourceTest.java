package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.input.Workbooks;
import io.tailbound.problem.Line;
import io.tailbound.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookSourceTest {
  private static final String LOSSES =
      """
      ||Losses, 2030 renewal

      ||Year|Struck|wind|quake "B"
      ||1|@45000|1.234|=7

      ||2|@45001|=-2.5E3|$ 1,000.50
      """;

  @TempDir Path folder;

  @Test
  void findsTheTableUnderATitleAndBesideNotes() throws IOException {
    Opened opened =
        Opened.at(
            book().sheet("Notes", "About\nSynthetic losses").sheet("YLT", LOSSES).write(file()));
    assertThat(opened.lines()).containsExactly("wind", "quake \"B\"");
    assertThat(opened.rows()).containsExactly(row(1.234, 7), row(-2500, 1000.5));
    assertThat(opened.warnings()).contains("'Struck' (dates)");
    assertThat(opened.provenance().format()).isEqualTo("xlsx");
  }

  @Test
  void asksWhichOfSeveralTablesIsMeant() throws IOException {
    book().sheet("Gross", "a\n1\n5").sheet("Net", "a\n2\n3").write(file());
    refused(() -> Opened.at(file()), "'Gross', 'Net'", "sheet");
    refused(() -> Opened.at(file(), "sheet: Nett"), "Did you mean 'Net'");
    assertThat(Opened.at(file(), "sheet: net").rows()).containsExactly(row(2), row(3));
    refused(
        () -> Opened.at(write(folder.resolve("t.csv"), "a\n1\n"), "sheet: net"),
        "not an .xlsx workbook");
  }

  @ParameterizedTest
  @CsvSource({
    "#REF!, #REF! in cell B3 of sheet 'S'",
    "=#DIV/0!, #DIV/0! in cell B3",
    "=, no stored value in cell B3"
  })
  void namesACellWithNoValueWhereItIsUsed(String cell, String cause) throws IOException {
    book().sheet("S", "a|b|c\n1|2|3\n4|" + cell + "|6").write(file());
    refused(() -> Opened.at(file()), "column 'b'", cause);
    refused(() -> Opened.at(file(), "long: {scenario: [a], line: b, value: c}"), cause);
    assertThat(Opened.at(file(), "exclude: [b]").rows()).containsExactly(row(1, 3), row(4, 6));
  }

  @Test
  void refusesTheZerosOfFormulasThatWereNeverComputed() throws IOException {
    TestWorkbook zeros = book().sheet("S", "a|b\n1|=0\n4|=0");
    assertThat(Opened.at(zeros.write(file())).rows()).containsExactly(row(1, 0), row(4, 0));
    refused(() -> Opened.at(zeros.uncomputed().write(file())), "no stored value in cell B2");
  }

  @Test
  void refusesCellsThatAreFormattedInTwoCurrencies() throws IOException {
    book().sheet("S", "a|b\neuros:1.234|euros:-2500\neuros:1E30|padded:0.5").write(file());
    assertThat(Opened.at(file()).rows()).containsExactly(row(1.234, -2500), row(1e30, 0.5));

    book().sheet("S", "a|b\ndollars:1|dollars:2\ndollars:3|euros:4").write(file());
    refused(() -> Opened.at(file()), "column 'b'", "currenc");
  }

  @Test
  void readsAWorkbookForEachContract() throws IOException {
    book().sheet("S", "Year|Loss\n1|2\n2|3").write(folder.resolve("ylts/Gulf.xlsx"));
    book().sheet("S", "Year|Loss\n2|5").write(folder.resolve("ylts/Tokyo.xlsx"));
    Opened opened =
        Opened.at(
            folder.resolve("ylts"), "long: {scenario: [year], line: _file, value: loss, count: 2}");
    assertThat(opened.lines()).containsExactly("Gulf", "Tokyo");
    assertThat(opened.rows()).containsExactlyInAnyOrder(row(2, 0), row(3, 5));
  }

  @Test
  void readsTerms() throws IOException {
    book()
        .sheet("YLT", LOSSES)
        .sheet(
            "Terms",
            "Renewal terms\n\nTreaty|Premium|Signed Line\nwind|=1200|0.125\n\nquake|1.234|0")
        .sheet("Bad", "name|premium\nwind|#N/A")
        .write(file());
    String problem =
        "{lines: {path: %s, sheet: %s, columns: {Signed Line: current}}, bounds: {max: 1}, limits: [{name: c, alpha: 0.9}]}";
    assertThat(
            Problem.parse(problem.formatted(file(), "Terms"))
                .resolve(List.of("wind", "quake"))
                .lines())
        .containsExactly(new Line("wind", 0, 1, 1200, 0.125), new Line("quake", 0, 1, 1.234, 0));
    refused(() -> Problem.parse(problem.formatted(file(), "Bad")), "#N/A in cell B2");
  }

  @Test
  void refusesWhatIsTooLargeOrDamaged() throws IOException {
    refused(
        () -> Opened.at(book().rawSheet("S", " ".repeat(Workbooks.MAX_BYTES)).write(file())),
        "more than 128 MB");
    refused(
        () ->
            Opened.at(
                book()
                    .rawSheet("S", "<row><c r='XFD1'><v>1</v></c></row>".repeat(400))
                    .write(file())),
        "5,000,000 cells");
    byte[] whole = Files.readAllBytes(book().sheet("S", LOSSES).write(file()));
    refused(
        () -> Opened.at(Files.write(file(), Arrays.copyOf(whole, whole.length / 2))), "cut short");
    refused(() -> Opened.at(write(file(), "a,b\n1,2\n")), "not an .xlsx workbook");
  }

  private Path file() {
    return folder.resolve("book.xlsx");
  }

  private static TestWorkbook book() {
    return new TestWorkbook();
  }
}
