package io.tailbound.engine.spark;

import static io.tailbound.engine.CopyScan.rowsOf;
import static io.tailbound.engine.spark.TestTables.parts;
import static io.tailbound.engine.spark.TestTables.read;
import static io.tailbound.engine.spark.TestTables.session;
import static io.tailbound.engine.spark.TestTables.table;
import static io.tailbound.engine.spark.TestTables.wide;
import static io.tailbound.engine.spark.TestTables.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import io.tailbound.table.Scan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunnerFaultsTest {
  private static final List<String> RUNNERS = List.of("columnar", "rows", "portable");
  private static final Semaphore STARTED = new Semaphore(0);
  private static final Semaphore FINISH = new Semaphore(0);

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "null | 1 | line1 | is null",
        "double('NaN') | 1 | line1 | is NaN",
        "double('-Infinity') | 1 | line1 | is -Infinity",
        "1 | -0.5d | chance | is -0.5",
        "1 | null | chance | is null"
      })
  void aBadCellIsNamedWithItsFile(String value, String weight, String column, String found)
      throws IOException {
    String path =
        write(
            folder,
            12_000,
            2,
            "id",
            "if(id = 11500, " + value + ", 1d) x",
            "if(id = 11500, " + weight + ", 1d) w");
    String file = parts(path).get(1).toString();

    for (String runner : RUNNERS) {
      SparkRunner table =
          SparkRunner.of(wide(read(session(runner), runner, path), 2, "chance", false));

      assertThatThrownBy(() -> rowsOf(table))
          .isInstanceOf(InputException.class)
          .hasMessageStartingWith(runner.equals("columnar") ? file + ", row 5,501: " : file + ": ")
          .hasMessageContainingAll(column, found);
    }
  }

  @Test
  void theRowCountsFromTheStartOfAFileThatIsSplit() {
    String path = folder.resolve("table").toString();
    SparkSession spark = session("columnar");
    Dataset<Row> data = spark.range(0, 20_000, 1, 1).selectExpr("if(id = 17000, null, id) x");
    data.write().option("parquet.block.size", 8192).parquet(path);
    spark.conf().set("spark.sql.files.maxPartitionBytes", 20_000);

    assertThatThrownBy(() -> rowsOf(table(spark.read().parquet(path), 1)))
        .hasMessageContaining("row 17,001:");
  }

  @Test
  void hugeValuesWhoseSumOverflowsAreFinite() {
    String path = write(folder, 20, 1, "1.7e308 x");

    assertThat(rowsOf(table(session("columnar").read().parquet(path), 1))).hasSize(20);
  }

  @Test
  void aColumnThatOneFileLacksIsNull() {
    String path = write(folder, 5, 1, "id a", "id b");
    Dataset<Row> other = TestSpark.session().range(0, 5, 1, 1).selectExpr("id a");
    other.write().mode("append").parquet(path);
    Dataset<Row> data = session("columnar").read().schema("a long, b long").parquet(path);

    assertThatThrownBy(() -> rowsOf(table(data, 2))).hasMessageContainingAll("line1", "is null");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "array(1d) | has a length of 1",
        "array(1d, null) | is null or NaN",
        "cast(null as array<double>) | array of lines is null"
      })
  void aBadArrayIsRefused(String array, String message) {
    for (String runner : List.of("rows", "portable")) {
      assertThatThrownBy(() -> rowsOf(table(session(runner).range(1).selectExpr(array), 2)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(message);
    }
  }

  @ParameterizedTest
  @CsvSource({"truncated, corrupt", "vanished, does not exist"})
  void aDamagedFileIsNamedEvenIfTheSessionWouldSkipIt(String damage, String message)
      throws IOException {
    String path = write(folder, 2000, 2, "id");
    Path file = parts(path).get(1);
    List<SparkRunner> tables =
        RUNNERS.stream().map(runner -> table(read(lenient(runner), runner, path), 1)).toList();
    Files.delete(file.resolveSibling("." + file.getFileName() + ".crc"));
    if (damage.equals("vanished")) {
      Files.delete(file);
    } else {
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 500));
    }

    for (SparkRunner table : tables) {
      assertThatThrownBy(() -> rowsOf(table))
          .as(table.name())
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(file.toString(), message);
    }
  }

  @Test
  void oneFlippedBitFailsItsPagesChecksum() throws IOException {
    String path = folder.resolve("table").toString();
    SparkSession spark = session("columnar");
    spark.range(0, 2000, 1, 1).write().option("compression", "none").parquet(path);
    Path file = parts(path).get(0);
    byte[] bytes = Files.readAllBytes(file);
    bytes[5000] ^= 1;
    Files.write(file, bytes);
    Files.delete(file.resolveSibling("." + file.getFileName() + ".crc"));

    assertThatThrownBy(() -> rowsOf(table(spark.read().parquet(path), 1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), "corrupt");
  }

  @Test
  void aFaultOfTheProgramIsNotBlamedOnTheInput() {
    SparkRunner table = table(session("columnar").read().parquet(write(folder, 5, 1, "id")), 1);

    assertThatThrownBy(() -> table.run(new Broken())).isInstanceOf(SparkException.class);
  }

  @Test
  void sparksOwnFailureReachesTheCallerWithNoSecret() {
    String failing = "double(raise_error(concat('s3a://id:hush@bucket/', id)))";
    SparkRunner table = table(session("rows").range(1).selectExpr(failing), 1);

    assertThatThrownBy(() -> rowsOf(table))
        .hasMessageContaining("s3a://***@bucket/0")
        .hasMessageNotContaining("hush")
        .hasNoCause();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "portable"})
  void anInterruptCancelsOurJobAndNoOther(String runner) throws Exception {
    SparkRunner endless = table(session(runner).range(0, Long.MAX_VALUE, 1, 1).toDF(), 1);
    SparkRunner small = table(session(runner).range(0, 3, 1, 1).toDF(), 1);
    FutureTask<List<Long>> ours = new FutureTask<>(() -> endless.run(new Counting(false)));
    FutureTask<List<Long>> theirs = new FutureTask<>(() -> small.run(new Counting(true)));
    Thread thread = new Thread(ours);
    thread.start();
    new Thread(theirs).start();
    assertThat(STARTED.tryAcquire(2, 2, TimeUnit.MINUTES)).isTrue();

    thread.interrupt();

    assertThatThrownBy(ours::get)
        .isInstanceOf(ExecutionException.class)
        .hasCauseInstanceOf(CancellationException.class);
    // The other job holds one of the two cores, so this runs only once the endless task has ended.
    FutureTask<List<List<Double>>> next = new FutureTask<>(() -> rowsOf(small));
    new Thread(next).start();
    assertThat(next.get(2, TimeUnit.MINUTES)).hasSize(3);
    FINISH.release();
    assertThat(theirs.get()).containsExactly(3L);
  }

  /** The portable runner cannot override these settings; its readers' options do. */
  private static SparkSession lenient(String runner) {
    SparkSession spark = session(runner);
    spark.conf().set("spark.sql.files.ignoreCorruptFiles", !runner.equals("portable"));
    spark.conf().set("spark.sql.files.ignoreMissingFiles", !runner.equals("portable"));
    return spark;
  }

  private record Broken() implements Scan<Long> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<Long> start(int partition, int partitions) {
      throw new IllegalStateException("a bug");
    }
  }

  private record Counting(boolean waits) implements Scan<Long> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<Long> start(int partition, int partitions) {
      STARTED.release();
      return new Accumulator<>() {
        private long rows;

        @Override
        public boolean add(Batch given) {
          DenseBatch batch = given.dense();
          rows += batch.size();
          return true;
        }

        @Override
        public Long finish() {
          if (waits) {
            FINISH.acquireUninterruptibly();
          }
          return rows;
        }
      };
    }
  }
}
