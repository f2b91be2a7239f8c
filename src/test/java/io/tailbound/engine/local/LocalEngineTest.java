package io.tailbound.engine.local;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.sql;
import static io.tailbound.engine.Opened.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.CopyScan;
import io.tailbound.engine.Engine;
import io.tailbound.engine.Opened;
import io.tailbound.engine.Prepare;
import io.tailbound.engine.Scenarios;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.engine.spark.TestTables;
import io.tailbound.layout.EventRequest;
import io.tailbound.layout.TableReader;
import io.tailbound.layout.WideTable;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.scan.PilotScan;
import io.tailbound.storage.Storage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every table that another test reads through {@link Opened#at} is also read locally, and must
 * agree. These tests add the cases that only this engine has, and show that it does take them.
 */
class LocalEngineTest {
  private static final String LONG = "long: {scenario: [year], line: contract, value: loss}";

  @TempDir Path folder;

  @Test
  void readsEveryNumericTypeInPiecesOfRowGroups() {
    Path table = folder.resolve("t");
    sql("select id / 4 a, float(id % 3) b, smallint(id % 999) c, cast(id / 100 as decimal(9, 2)) d,"
            + " 'x' note, date'2030-01-01' day, true flag, id % 2 p from range(0, 60001, 1, 1)")
        .write()
        .option("parquet.block.size", 100_000)
        .parquet(table.toString());

    Opened read = onBoth(table, "weight: p");

    assertThat(read.rows())
        .isEqualTo(
            IntStream.range(0, 60001)
                .mapToObj(i -> row(i / 4.0, i % 3, i % 999, i / 100.0, i % 2))
                .toList());
    assertThat(read.provenance().engine()).isEqualTo("local");
    assertThat(read.provenance().leftOut()).containsExactly("note", "day", "flag");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          if(id = 70000, null, id / 2) a, 1 p          | row 70,001: column 'a' is null
          if(id = 70000, double('NaN'), 1) a, 1 p      | row 70,001: column 'a' is NaN
          1 a, if(id = 70000, -1, 1) p                 | row 70,001: the weight 'p' is -1.0
          1 a, if(id = 70000, double('Infinity'), 1) p | row 70,001: the weight 'p' is Infinity
          1 a, 1 p, if(id = 7, '1.5', 'x') b           | 'b' is stored as text
          """)
  void namesABadCellAsSparkDoes(String columns, String cause) {
    Path table = parquet("select " + columns + " from range(0, 140000, 1, 1)");

    refusedOnBoth(table, "weight: p", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          id % 50                                    | double(id % 7)
          float(id % 50 / 4)                         | float(id % 7 / 10)
          concat(repeat('0', id % 3), id % 50, ' ')  | concat(repeat(chr(160), id % 2), 'c ', id % 7)
          concat(id % 50, if(id % 3 = 0, '.0', ''))  | int(id % 7 - 3)
          """)
  void addsUpALongTableToTheSameBitsAsSpark(String year, String contract) {
    Path table =
        parquet(
            "select %s year, %s contract, exp(id %% 41) * sin(id) loss from range(0, 5000, 1, 3)"
                .formatted(year, contract));

    Opened read = onBoth(table, LONG.replace("}", ", count: 60}"));

    assertThat(read.lines()).hasSize(7);
    assertThat(read.rows()).hasSize(60);
    assertThat(onBoth(table, LONG + ", exclude: ['" + read.lines().get(1) + "']").lines())
        .hasSize(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          (1, 'a', 1, 1, ''), (2, 'a', null, 1, '')           | year 2, contract a, loss empty
          (1, 'a', 1, 1, ''), (2, 'a', double('NaN'), 1, '')  | loss NaN
          (1, 'a', 1, 1, ''), (null, 'a', 1, 1, '')           | year empty
          (1, 'a', 1, 1, ''), (double('NaN'), 'a', 1, 1, '')  | year NaN
          (1, 'a', 1, 1, ''), (2, ' ', 1, 1, '')              | contract empty
          (1, 'a', 1, 1, ''), (2, 'a', 1, -1, '')             | p -1.0
          (1, 'a', 1, 1, ''), (1, 'b', 1, 2, '')              | scenario 1 differ in 'p'
          ('1', 'a', 1, 1, ''), (' Total', 'a', 1, 1, '')     | year Total
          (1, 'a', 1, 1, 'wind'), (1, 'a', 1, 1, 'Total ')    | its 'peril' marks it as a total
          (1, 'a', 1e308, 1, ''), (1, 'a', 1e308, 1, '')      | 'a' is Infinity
          """)
  void refusesARowOfALongTableAsSparkDoes(String rows, String cause) {
    Path table = parquet("select * from values " + rows + " t(year, contract, loss, p, peril)");

    refusedOnBoth(table, LONG + ", weight: p", cause);
  }

  @Test
  void keepsTheSamplesOfAPeriodTogetherAlsoOncePrepared() {
    Path table =
        parquet(
            "select id % 8999 + 1 Period, int(id % 11) - 3 SampleId, id % 5 + 1 SummaryId, float(sin(id)) Loss from range(30000)");
    String settings = "ord: {periods: 9001, samples: 7}";
    Path prepared = folder.resolve("prepared");
    try (Scenarios scenarios =
        Scenarios.open(
            new SparkEngine(TestSpark.session(), null), Opened.source(table, settings))) {
      Prepare.write(scenarios, prepared.toString(), false);
    }

    for (Opened read : List.of(onBoth(table, settings), onBoth(prepared, settings))) {
      assertThat(read.rows()).hasSize(9001 * 7);
      for (List<List<Double>> part : read.parts()) {
        assertThat(IntStream.range(0, part.size()))
            .allMatch(row -> part.get(row).get(5).equals(part.get(row - row % 7).get(5)));
        assertThat(part.size() % 7).isZero();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'0, 1, 1, 1, 1'",
    "'1.5D, 1, 1, 1, 1'",
    "'1, null, 1, 1, 1'",
    "'1, 1, 3e9, 1, 1'",
    "'1, -1, 1, null, 1'",
    "'1, 1, 1, 1, -1'"
  })
  void refusesARowOfAnOasisTableAsSparkDoes(String row) {
    Path table =
        parquet(
            "select * from values (1, 1, 1, 1, 1), (1, -5, 1, null, 1), ("
                + row
                + ") t(Period, SampleId, SummaryId, Loss, PeriodWeight)");

    refusedOnBoth(table, "", "ids must be whole numbers");
  }

  @Test
  void readsALargeCsvWhoseBlocksEndInsideQuotesAndNamesTheLineOfAFault() {
    int rows = 30_000;
    String note = ",\"" + "x".repeat(200) + "\r\ny\"\r\n";
    StringBuilder text = new StringBuilder("Title\r\n\r\na,note\r\n");
    IntStream.range(0, rows).forEach(row -> text.append(row % 97).append(".5").append(note));
    List<List<Double>> expected =
        IntStream.range(0, rows).mapToObj(r -> row(r % 97 + 0.5)).toList();
    Path file = folder.resolve("t.csv");

    assertThat(local(write(file, text.toString()), "").rows()).isEqualTo(expected);
    refused(
        () -> local(write(file, text + "1.5,7\n"), ""),
        "t.csv, line " + (2 * rows + 4) + ", column 'note'");

    Opened inBlocks = onBoth(write(file, text.toString().replace("\r\ny", "y")), "");
    assertThat(inBlocks.parts()).hasSize(2);
    assertThat(inBlocks.rows()).isEqualTo(expected);
  }

  @Test
  void everyLineIsInJustOneBlockWhereverTheFileIsCut() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      String text =
          random
              .ints(random.nextInt(40), 0, 4)
              .mapToObj(i -> "ab\r\n".substring(i, i + 1))
              .collect(Collectors.joining());
      int size = 1 + random.nextInt(9);
      List<String> lines = new ArrayList<>();
      for (int start = 0; start < text.length(); start += size) {
        InputStream in = new ByteArrayInputStream(text.getBytes(UTF_8));
        in.skipNBytes(start);
        new FileLines(in, "f", start, start + size)
            .forEachRemaining(line -> lines.add(new String(line.bytes(), UTF_8)));
      }
      assertThat(lines).as("trial %s", trial).isEqualTo(text.lines().toList());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "parquet, ''",
    "parquet, /",
    "parquet, /*/*/part*",
    "parquet, /k=[12]*",
    "csv, ''",
    "csv, /*"
  })
  void leavesOutPartitionColumnsAsSparkDoes(String format, String glob) {
    sql("select id year, id % 2 contract, id / 2 loss, id % 3 k, 'x y' m from range(7)")
        .write()
        .option("header", true)
        .partitionBy("k", "m")
        .format(format)
        .save(folder + "/t");
    String path = folder + "/t" + glob;

    assertThat(onBoth(path, "").provenance().leftOut()).containsExactly("year", "k", "m");
    write(folder.resolve("t/README.md"), "Notes");
    assertThat(onBoth(path, LONG).provenance().warnings()).anyMatch(w -> w.contains("only in 'k'"));
  }

  @Test
  void findsARowOfTotalsAtTheEndOfEachFile() {
    write(folder.resolve("1.csv"), "a,b\n1,5\n2,3\n4,4\n7,1\n14,13\n");
    write(folder.resolve("2.csv"), "a,b\n1,2\n");

    refused(() -> local(folder, ""), "the row with 14 in 'a' is the sum of the other rows");
  }

  @Test
  void aFileThatChangesOrVanishesBetweenScansIsNamed() throws IOException {
    Path table = parquet("select 1 a");
    Path part = TestTables.parts(table.toString()).get(0);
    try (Scenarios scenarios = Scenarios.open(engine(1 << 28), Opened.source(table, ""))) {
      Files.write(part, new byte[] {0}, StandardOpenOption.APPEND);
      refused(() -> scenarios.table().run(CopyScan.ALL), part.toString(), "has changed");
      Files.delete(part);
      refused(() -> scenarios.table().run(CopyScan.ALL), part.toString(), "does not exist");
    }
  }

  @Test
  void aCsvFileThatChangesOrVanishesAfterItIsListedIsNamed() throws IOException {
    write(folder.resolve("1.csv"), "a,b\n1,5\n");
    Path second = write(folder.resolve("2.csv"), "a,b\n1,2\n");
    ScenarioSource source = Opened.source(folder, "");
    try (TableReader reader = engine(1 << 28).open(source)) {
      write(second, "a,b\n1,2\n3,4\n");
      refused(() -> WideTable.read(reader, source, EventRequest.NONE), "2.csv", "has changed");
      Files.delete(second);
      refused(() -> WideTable.read(reader, source, EventRequest.NONE), "2.csv", "does not exist");
    }
  }

  /** With no page checksums, only Hadoop's can tell that a digit, a value or a name has changed. */
  @ParameterizedTest
  @CsvSource({"csv, 1234.5", "parquet, value", "parquet, parquet-mr"})
  void verifiesTheChecksumsThatSparkWritesBesideAFile(String format, String altered)
      throws IOException {
    Path table = folder.resolve("t");
    sql("select id + 0.5D a from range(0, 4000, 1, 2)")
        .write()
        .options(Map.of("header", "true", "compression", "none"))
        .option("parquet.page.write-checksum.enabled", false)
        .format(format)
        .save(table.toString());
    assertThat(onBoth(table, "").rows()).hasSize(4000);
    Path part;
    try (Stream<Path> files = Files.list(table)) {
      part = files.filter(f -> f.toString().contains("/part-00000")).findAny().orElseThrow();
    }
    byte[] bytes = Files.readAllBytes(part);
    bytes[altered.equals("value") ? 5000 : new String(bytes, ISO_8859_1).indexOf(altered)] ^= 2;
    Files.write(part, bytes);

    refused(() -> local(table, ""), part.toString(), "fails the checksums");
    refused(() -> Opened.at(table), "corrupt");
    Files.delete(part.resolveSibling("." + part.getFileName() + ".crc"));
    assertThat(local(table, "").rows()).hasSize(4000);
  }

  @Test
  void anInterruptCancelsAScan() {
    Path file = write(folder.resolve("t.csv"), "year,contract,loss\n1,a,1\n");
    ScenarioSource endless = Opened.source(file, LONG.replace("}", ", count: 1e15}"));
    try (Scenarios scenarios = Scenarios.open(engine(1 << 28), endless)) {
      Thread.currentThread().interrupt();

      assertThatThrownBy(() -> scenarios.table().run(CopyScan.ALL))
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void leavesToSparkWhatItWouldNotReadAlike() throws IOException {
    Path csv = write(folder.resolve("t.csv"), "year,contract,loss\n" + "1,a,2\n".repeat(200));
    write(folder.resolve("parted/k=1/t.csv"), "a\n1\n");
    write(folder.resolve("delta/_delta_log/0.json"), "{}");
    for (String name : List.of("1.csv", "2.csv")) {
      Files.writeString(
          Files.createDirectories(folder.resolve("utf16")).resolve(name), "a\n1\n", UTF_16);
    }

    needsSpark(() -> local(csv, "filter: year = 1"), "scenarios.filter");
    needsSpark(
        () -> engine(1).open(Opened.source(csv, "").withPath("nofs://bucket/t")),
        "not on this machine");
    needsSpark(() -> engine(1).open(ScenarioSource.at(null)), "no scenarios.path");
    needsSpark(() -> local(folder.resolve("parted"), "columns: [a, k]"), "'k' is a partition");
    needsSpark(() -> local(folder.resolve("parted/k=1"), ""), "above the table");
    write(folder.resolve("parted/t.csv"), "a\n2\n");
    needsSpark(() -> local(folder.resolve("parted"), ""), "partition folders");
    needsSpark(() -> local(folder.resolve("delta"), ""), "Delta");
    needsSpark(() -> local(folder.resolve("utf16"), ""), "UTF-16");
    needsSpark(() -> local(parquet("select array(1, 2) a"), ""), "'a' holds array");
    needsSpark(() -> local(parquet("select '1' a"), "columns: [a]"), "'a' holds string");
    needsSpark(() -> local(parquet("select interval 1 day a, 1 b"), ""), "'a'");
    needsSpark(
        () -> local(parquet("select date'2030-01-01' year, 1 contract, 1 loss"), LONG),
        "'year' holds date");
    needsSpark(() -> Scenarios.open(engine(1000), Opened.source(csv, LONG)), "heap");
  }

  /** The rows take 1.9 MB, so none, some or all of them stay in the heap. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1_500_000, 1 << 28})
  void aWideCsvTableThatDoesNotFitInTheHeapIsKeptOnDisk(long copyBytes) {
    List<List<Double>> rows =
        IntStream.range(0, 80_000).mapToObj(i -> row(-i / 4.0 - 1, i % 7, i % 3)).toList();
    String text =
        rows.stream()
            .map(row -> row.get(0) + "," + row.get(1) + "," + row.get(2))
            .collect(Collectors.joining("\n", "a,b,p\n", "\n"));
    ScenarioSource source = Opened.source(write(folder.resolve("t.csv"), text), "weight: p");

    assertThat(Opened.of(Scenarios.open(engine(copyBytes), source)).rows()).isEqualTo(rows);
  }

  /** What the local engine reads, once Spark has read the same. */
  private static Opened onBoth(Object table, String settings) {
    Opened.at(table, settings);
    return local(table, settings);
  }

  private static void refusedOnBoth(Path table, String settings, String cause) {
    refused(() -> local(table, settings), cause);
    refused(() -> Opened.at(table, settings), cause);
  }

  /** The change here keeps the file's size and date, so only a copy can still give the values. */
  @ParameterizedTest
  @CsvSource({"zstd, 100000000, true", "zstd, 50000, false", "snappy, 100000000, false"})
  void keepsATableThatIsSlowToDecodeIfItFits(String codec, long room, boolean kept)
      throws IOException {
    Path table = folder.resolve("table");
    sql("select sin(id) a, cos(id) b, id % 3 + 1 w from range(0, 5000, 1, 1)")
        .write()
        .option("compression", codec)
        .parquet(table.toString());
    Path part = TestTables.parts(table.toString()).get(0);
    try (Scenarios scenarios = Scenarios.open(engine(room), Opened.source(table, "weight: w"))) {
      new PilotScan(2, 10, 10, 20).runOn(scenarios.table());
      Object first = scenarios.table().run(CopyScan.ALL);
      FileTime written = Files.getLastModifiedTime(part);
      Files.write(part, new byte[(int) Files.size(part)]);
      Files.setLastModifiedTime(part, written);

      if (kept) {
        assertThat((Object) scenarios.table().run(CopyScan.ALL))
            .usingRecursiveComparison()
            .isEqualTo(first);
      } else {
        refused(() -> scenarios.table().run(CopyScan.ALL), part.toString());
      }
      Files.write(part, new byte[] {0}, StandardOpenOption.APPEND);
      refused(() -> scenarios.table().run(CopyScan.ALL), part.toString(), "has changed");
    }
  }

  private static Opened local(Object table, String settings) {
    return Opened.of(Scenarios.open(engine(1 << 28), Opened.source(table, settings)));
  }

  private static Engine engine(long copyBytes) {
    return new LocalEngine(Storage.withoutSession(), copyBytes, false);
  }

  private static void needsSpark(ThrowingCallable reading, String cause) {
    assertThatThrownBy(reading).isInstanceOf(NeedsSpark.class).hasMessageContaining(cause);
  }

  private Path parquet(String query) {
    Path table = folder.resolve("table");
    sql(query).write().mode("overwrite").parquet(table.toString());
    return table;
  }
}
