package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.result.Provenance;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvSourceTest {
  private static final String PLAIN = "café,b\n1234.5,-2\n0.25,3000\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        PLAIN,
        "\ufeff\"café\",b\r\n1234.5,-2\r\n0.25,3000",
        "café,b\r1234.5,-2\r0.25,3000\r",
        "café;b\n1.234,5;-2\n0,25;3.000\n",
        "café\tb\n1234.5\t-2\n25%\t3e3\n",
        "sep=|\ncafé|b\n1234.5|-2\n0.25|3000\n",
        "café,b\n\"1,234.50\",(2)\n0.25,\"3,000\"\n",
        "Renewal 2031\n\n café , b \n\n1234.5 , -2\n,\n0.25,3000\n\n\n",
        "café,b,,\n1234.5,-2,,\n0.25,3000,,\n",
        "café,b\n1234.5,-2,\n0.25,3000,\n",
        ",café,b\n0,1234.5,-2\n1,0.25,3000\n",
        "date,café,note,b\n2030-01-31,1234.5,\"two,\nlines\",-2\n2030-02-28,0.25,,3000\n"
      })
  void readsTheWaysThatPeopleSave(String text) {
    assertPlain(Opened.at(write(folder.resolve("t.csv"), text)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void readsOtherEncodingsOnTheDriverAndInTasks(String charset) throws IOException {
    byte[] bytes = PLAIN.replace("\n", "\r\n").getBytes(Charset.forName(charset));
    assertPlain(Opened.at(Files.write(folder.resolve("1.csv"), bytes)));
    gzip(folder.resolve("2.csv.gz"), bytes);
    assertThat(Opened.at(folder).rows())
        .containsExactly(row(1234.5, -2), row(0.25, 3000), row(1234.5, -2), row(0.25, 3000));
  }

  @Test
  void readsGzipUnlessItIsCutShort() throws IOException {
    Path file = gzip(folder.resolve("2.csv.gz"), PLAIN.getBytes(UTF_8));
    assertPlain(Opened.at(file));
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length - 12));
    refused(() -> Opened.at(file), "2.csv.gz", "cut short");

    write(folder.resolve("1.csv"), PLAIN);
    SparkSession lax = TestSpark.session().newSession();
    lax.conf().set("spark.sql.files.ignoreCorruptFiles", true);
    refused(
        () -> Opened.of(Scenarios.open(new SparkEngine(lax, null), Opened.source(folder, ""))),
        "2.csv.gz");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          a,b/1,2/3/4,5/           | line 3: the row has 1 cells, but the header has 2
          a,b/1,2/3,4,5/6,7/       | line 3: the row has 3 cells
          a,b/1,2/3,/              | line 3, column 'b': a number is missing
          a/1//2/                  | line 3: the only cell is empty
          a,b/1,2/3,oops/          | line 3, column 'b': 'oops'
          a,b/1,x/3,y/5,6/         | line 2, column 'b': 'x'
          a,b/1,NaN/3,NaN/         | column 'b': 'NaN'
          a,b/1,$2/3,£4/           | is in £, but earlier amounts are in $
          a,b/1,2 mio/3,4 mio/     | column 'b': '2 mio'
          a;b/1,234;2/3;4/         | could be 1234 or 1.234
          a,b,A/1,2,3/             | columns 1 and 3
          a,,b/1,2,3/              | column 2: '2' has no name
          1.5,2.5/3,4/             | Add a first row
          70,5/3,40/0,12/          | looks like the rows below it
          a,b/1,2/a,b/3,4/         | line 3: the header is repeated
          a,note/1,"x/2,y/         | line 2: a quote
          year,a/1,2/2,3/Total,5/  | line 4, column 'year': 'Total' marks a row of totals
          a,b/1,2/Average,2/       | 'Average' marks a row
          SummaryId,EPCalc/1,2/    | Oasis report
          """)
  void refusesWithTheLineAndCause(String text, String cause) {
    Path file = write(folder.resolve("t.csv"), text.replace('/', '\n'));
    refused(() -> Opened.at(file), file.toString(), cause);
  }

  @Test
  void takesTheDecimalMarkFromTheProblem() {
    Path file = write(folder.resolve("t.csv"), "a;b\n1,234;2\n");
    assertThat(Opened.at(file, "decimal: ','").rows()).containsExactly(row(1.234, 2));
    assertThat(Opened.at(file, "decimal: '.'").rows()).containsExactly(row(1234, 2));
  }

  @Test
  void saysWhenNumbersAreTakenForNames() {
    Opened table = Opened.at(write(folder.resolve("t.csv"), "1001,1002\n1.5,2\n"));
    assertThat(table.lines()).containsExactly("1001", "1002");
    assertThat(table.warnings()).contains("If it is a scenario, add a header");
    Path file = write(folder.resolve("t.csv"), "70,5\n3,40\n");
    assertThat(Opened.at(file, "columns: [70, 5]").rows()).containsExactly(row(3, 40));
  }

  @Test
  void namesTheLineOfANegativeWeight() {
    Path file = write(folder.resolve("t.csv"), "a,w\n1,2\n3,-1\n");
    refused(() -> Opened.at(file, "weight: W"), "line 3, column 'w': the weight is -1");
  }

  @Test
  void refusesAFileWhoseEndWasZeroed() {
    Path file = write(folder.resolve("1.csv"), "a,b\n1,2\n3,4" + "\0".repeat(4096));
    refused(() -> Opened.at(file), "1.csv, line 3", "zero bytes");
    write(folder.resolve("0.csv"), "a,b\n1,2\n");
    refused(() -> Opened.at(folder), "1.csv, line 3", "zero bytes");
  }

  @Test
  void recordsTheFilterAndWeightAndBlamesAFilterThatFails() {
    Path file = write(folder.resolve("t.csv"), "a,w\n1,2\n0,1\n");
    Provenance read = Opened.at(file, "weight: W, filter: a > 0").provenance();
    assertThat(List.of(read.weight(), read.filter())).containsExactly("w", "a > 0");

    SparkSession strict = TestSpark.session().newSession();
    strict.conf().set("spark.sql.ansi.enabled", true);
    write(folder.resolve("u.csv"), "a,w\n1,2\n");
    for (Path table : List.of(file, folder)) {
      ScenarioSource source = Opened.source(table, "filter: 1 / a > 0");
      refused(
          () -> Opened.of(Scenarios.open(new SparkEngine(strict, null), source)),
          "scenarios.filter",
          "by zero");
    }
  }

  @Test
  void filtersBeforeItChecksCells() {
    Path file = write(folder.resolve("t.csv"), "m;rate;a\nv1;0,5;\nv2;0,5;2\nv2;0;3\nTotal;1;5\n");
    assertThat(Opened.at(file, "columns: [a], filter: m = 'v2' and rate > 0").rows())
        .containsExactly(row(2));
    refused(() -> Opened.at(file, "columns: [a], filter: rate > 0"), "line 2, column 'a'");
  }

  @Test
  void readsPartitionFoldersAndRefusesAnotherHeader() {
    write(folder.resolve("k=1/t.csv"), "a,b\n1,2\n");
    write(folder.resolve("k=2/t.csv"), "a,b\n3,4\n");
    assertThat(Opened.at(folder, "filter: k = 2").rows()).containsExactly(row(3, 4));
    write(folder.resolve("k=3/t.csv"), "b,a\n6,5\n");
    refused(() -> Opened.at(folder), "k=3/t.csv, line 1", "'b', 'a'");
  }

  @Test
  void parsesALargeFileOnceAndNamesTheLineOfAFault() {
    int rows = 30_000;
    String note = ",\"" + "x".repeat(130) + ", y\"\n";
    StringBuilder text = new StringBuilder("Title\n\na,note\n");
    IntStream.range(0, rows).forEach(row -> text.append(row % 97).append(".5").append(note));
    Path file = write(folder.resolve("t.csv"), text.toString());
    SparkSession split = TestSpark.session().newSession();
    split.conf().set("spark.sql.files.maxPartitionBytes", 1 << 20);

    Opened table = Opened.of(Scenarios.open(new SparkEngine(split, null), Opened.source(file, "")));
    assertThat(table.parts()).hasSizeGreaterThan(3);
    assertThat(table.rows())
        .isEqualTo(IntStream.range(0, rows).mapToObj(r -> row(r % 97 + 0.5)).toList());
    assertThat(table.provenance().scans()).isOne();

    write(file, text + "1.5,7\n");
    refused(
        () -> Scenarios.open(new SparkEngine(split, null), Opened.source(file, "")),
        "t.csv, line " + (rows + 4) + ", column 'note': '7' is a number among text");
  }

  private static void assertPlain(Opened table) {
    assertThat(table.lines()).containsExactly("café", "b");
    assertThat(table.rows()).containsExactly(row(1234.5, -2), row(0.25, 3000));
  }

  private static Path gzip(Path file, byte[] bytes) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(bytes);
    }
    return file;
  }
}
