package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.sql;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.storage.Storage;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.SparseBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Long tables with many lines and few losses, which are never made dense. */
class SparseBookTest {
  private static final int YEARS = 1100;
  private static final int CONTRACTS = 150;
  private static final int EVENTS = 9000;
  private static final String LONG =
      "long: {scenario: [%s], line: contract, value: loss, count: %s}";

  @TempDir Path folder;

  /** Each way to write a year has its own code: small and large integers, doubles, text, a pair. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "y year",
        "(y - 500) * 9007199254740993 year",
        "y / 2 year",
        "concat(repeat('0', id % 3), y) year",
        "y div 7 year, string(y % 7) trial"
      })
  void addsUpTheEventsOfEachYearAndContract(String year) {
    Path table = book(year);
    String settings = LONG.formatted(year.endsWith("trial") ? "year, trial" : "year", YEARS);
    assertThat(sorted(Opened.at(table, settings).rows())).isEqualTo(expected(1));
    assertThat(sorted(Opened.at(table, settings + ", where: {peril: p0}").rows()))
        .isEqualTo(expected(7));
    assertThat(engines()).allMatch(engine -> isSparse(engine, table, settings));
    Opened portable = Opened.of(Scenarios.open(portable(), Opened.source(table, settings)));
    assertThat(sorted(portable.rows())).isEqualTo(expected(1));
  }

  @Test
  void keepsDenseBatchesForAWellFilledTable() {
    Path table = parquet("select id % 41 year, id % 40 contract, sin(id) loss from range(1000)");
    assertThat(engines()).noneMatch(engine -> isSparse(engine, table, LONG.formatted("year", 41)));
    assertThat(engines()).allMatch(engine -> isSparse(engine, table, LONG.formatted("year", 410)));
  }

  @Test
  void weighsTheYearsOfASparseTableAndFindsAClashBetweenFiles() {
    String rows = "select id % 50 year, id contract, id + 1 loss, %s p from range(0, 100, 1, 2)";
    String settings = LONG.formatted("year", 52) + ", weight: p";
    Opened read = Opened.at(parquet(rows.replace("%s", "1 / 64")), settings);
    assertThat(read.rows().stream().map(row -> row.get(100)).distinct())
        .containsExactlyInAnyOrder(1 / 64.0, 7 / 64.0);
    Path clash = parquet(rows.replace("%s", "if(id = 83, 1 / 128, 1 / 64)"));
    refused(() -> Opened.at(clash, settings), "scenario 33 differ in 'p'");
  }

  @Test
  void findsAnUnlabelledTotalAndACounterAmongSparseLines() {
    String rows = "select id % 60 year, id % 59 contract, 1 + id * id % 17 loss from range(180)";
    String settings = LONG.formatted("year", 60);
    Path total = parquet(rows + " union all select year, 99, loss from (" + rows + ")");
    refused(() -> Opened.at(total, settings), "'99' is the sum of the other lines");
    Path counter = parquet(rows + " union all select id, 99, id from range(60)");
    try (Scenarios scenarios = Scenarios.open(local(), Opened.source(counter, settings))) {
      scenarios.table().run(CopyScan.ALL);
      assertThat(scenarios.provenance().warnings()).anyMatch(w -> w.contains("'99' rises by 1"));
    }
  }

  @Test
  void readsAnOasisTableOfManySummariesAsSparseRows() {
    Path table =
        parquet(
            "select id % 31 + 1 Period, id % 3 + 1 SampleId, id + 1 SummaryId, id + 0.5 Loss from range(80)");
    String settings = "ord: {periods: 40, samples: 3}";
    List<List<Double>> rows = Opened.at(table, settings).rows();
    assertThat(rows).hasSize(120);
    for (int id = 0; id < 80; id++) {
      int line = id;
      assertThat(rows.stream().filter(row -> row.get(line) != 0))
          .extracting(row -> List.of(row.get(line), row.get(80)))
          .containsExactly(List.of(id + 0.5, id % 31 + 1.0));
    }
    assertThat(engines()).allMatch(engine -> isSparse(engine, table, settings));
  }

  @Test
  void takesUpTo100000LinesAndRefusesMore() {
    String settings = LONG.formatted("year", 10);
    try (Scenarios scenarios = Scenarios.open(local(), Opened.source(csv(100_000), settings))) {
      assertThat(scenarios.table().lines()).hasSize(100_000).startsWith("c0").endsWith("c99999");
    }
    for (int lines : new int[] {100_001, 250_000}) {
      refused(
          () -> Scenarios.open(local(), Opened.source(csv(lines), settings)),
          "more than 100,000 lines");
    }
  }

  /** A few busy years have dozens of contracts, in no order, and many cells have several events. */
  private Path book(String year) {
    return parquet(
        "select "
            + year
            + ", concat('c', id * id div 7 % 150) contract, id % 13 - 1 loss, concat('p', id % 7) peril"
            + " from (select id, if(id % 4 = 0, id % 5, id * 31 % 997) y from range(0, 9000, 1, 3))");
  }

  /** The same table, added up cell by cell from every so many events. */
  private static List<String> expected(int step) {
    double[][] cells = new double[YEARS][CONTRACTS];
    boolean[] named = new boolean[CONTRACTS];
    for (int id = 0; id < EVENTS; id += step) {
      int contract = id * id / 7 % CONTRACTS;
      cells[id % 4 == 0 ? id % 5 : id * 31 % 997][contract] += id % 13 - 1;
      named[contract] = true;
    }
    int[] lines = IntStream.range(0, CONTRACTS).filter(line -> named[line]).toArray();
    List<List<Double>> rows = new ArrayList<>();
    for (double[] year : cells) {
      rows.add(Arrays.stream(lines).mapToObj(line -> year[line]).toList());
    }
    return sorted(rows);
  }

  private static List<String> sorted(List<List<Double>> rows) {
    return rows.stream().map(List::toString).sorted().toList();
  }

  private Path csv(int lines) {
    return write(
        folder.resolve("t.csv"),
        IntStream.range(0, lines)
            .mapToObj(line -> line % 10 + ",c" + line + ",1\n")
            .collect(Collectors.joining("", "year,contract,loss\n", "")));
  }

  private Path parquet(String query) {
    Path table = folder.resolve("table 100%");
    sql(query)
        .write()
        .mode("overwrite")
        .option("parquet.block.size", 8000)
        .parquet(table.toString());
    return table;
  }

  private static Engine local() {
    return new LocalEngine(Storage.withoutSession());
  }

  private static Engine portable() {
    SparkSession session = TestSpark.session().newSession();
    session.conf().set("spark.tailbound.runner", "portable");
    return new SparkEngine(session, null);
  }

  private static List<Engine> engines() {
    return List.of(local(), new SparkEngine(TestSpark.session(), null), portable());
  }

  private static boolean isSparse(Engine engine, Path table, String settings) {
    try (Scenarios scenarios = Scenarios.open(engine, Opened.source(table, settings))) {
      return !scenarios.table().run(new SparseScan()).contains(false);
    }
  }

  /** Whether a partition has only sparse batches. */
  private record SparseScan() implements Scan<Boolean> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<Boolean> start(int partition, int partitions) {
      return new Accumulator<>() {
        private boolean sparse = true;

        @Override
        public boolean add(Batch batch) {
          sparse &= batch instanceof SparseBatch;
          return true;
        }

        @Override
        public Boolean finish() {
          return sparse;
        }
      };
    }
  }
}
