package io.tailbound.engine.spark;

import static io.tailbound.engine.spark.TestTables.parts;
import static io.tailbound.engine.spark.TestTables.session;
import static io.tailbound.engine.spark.TestTables.table;
import static io.tailbound.engine.spark.TestTables.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.CopyScan;
import io.tailbound.engine.ParquetRows;
import io.tailbound.input.InputException;
import io.tailbound.storage.PassingFault;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our own Parquet reader inside Spark's tasks. */
class ColumnarParquetTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"file:", "far:"})
  void theSplitsOfAFileHoldEachRowOnce(String scheme) {
    String path = folder.resolve("table").toString();
    SparkSession spark = withFarFiles();
    Dataset<Row> data = spark.range(0, 20_000, 1, 1).selectExpr("id", "id / 4 b", "hex(id) c");
    data.write().option("parquet.block.size", 16_384).parquet(path);
    List<List<Double>> expected =
        IntStream.range(0, 20_000).mapToObj(i -> List.of(i / 4.0, (double) i)).toList();

    for (int bytes : List.of(9_001, 50_000)) {
      spark.conf().set("spark.sql.files.maxPartitionBytes", bytes);
      Dataset<Row> read = spark.read().parquet(scheme + path).toDF("a", "b", "c");
      SparkRunner table = table(read.select("b", "a"), 2);

      assertThat(table.run(new ReadByUs())).hasSizeGreaterThan(3).contains(1).doesNotContain(-1);
      assertThat(CopyScan.rowsOf(table)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"double", "float", "long", "int", "short", "byte", "decimal(20, 2)"})
  void everyNumericTypeIsReadByUs(String type) {
    String path = write(folder, 10, 1, "cast(id as " + type + ") x");

    assertThat(table(session("columnar").read().parquet(path), 1).run(new ReadByUs()))
        .containsExactly(1);
  }

  @Test
  void sparkReadsOnlyTheFilesWhoseColumnsDiffer() {
    String path = write(folder, 2, 1, "id x");
    SparkSession spark = session("columnar");
    spark.range(2, 4, 1, 1).selectExpr("id X").write().mode("append").parquet(path);

    SparkRunner table = table(spark.read().schema("x long").parquet(path), 1);

    assertThat(table.run(new ReadByUs())).containsExactlyInAnyOrder(1, -1);
    assertThat(CopyScan.rowsOf(table))
        .containsExactlyInAnyOrder(List.of(0.0), List.of(1.0), List.of(2.0), List.of(3.0));
  }

  @Test
  void aRemoteFileThatIsCorruptOrGoneIsBadInputButATimeoutIsNot() throws IOException {
    String path = folder.resolve("table").toString();
    SparkSession spark = withFarFiles();
    spark.range(0, 2000, 1, 1).write().option("compression", "none").parquet(path);
    Path file = parts(path).get(0);
    SparkRunner table = table(spark.read().parquet("far:" + path), 1);

    Path outage = Files.createFile(file.resolveSibling(FarFileSystem.OUTAGE));
    assertThatThrownBy(() -> CopyScan.rowsOf(table)).isInstanceOf(PassingFault.class);
    Files.delete(outage);

    byte[] bytes = Files.readAllBytes(file);
    bytes[5000] ^= 1;
    Files.write(file, bytes);
    assertThatThrownBy(() -> CopyScan.rowsOf(table))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), "corrupt", "checksum");

    Files.delete(file);
    assertThatThrownBy(() -> CopyScan.rowsOf(table))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), "does not exist");
  }

  private static SparkSession withFarFiles() {
    SparkSession spark = session("columnar");
    spark.conf().set("fs.far.impl", FarFileSystem.class.getName());
    return spark;
  }

  /** The local disk as {@code far:/path}. It times out in a folder that has a file _outage. */
  public static final class FarFileSystem extends RawLocalFileSystem {
    static final String OUTAGE = "_outage";

    @Override
    public URI getUri() {
      return URI.create("far:///");
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path file, int bufferSize)
        throws IOException {
      if (Files.exists(pathToFile(file).toPath().resolveSibling(OUTAGE))) {
        throw new SocketTimeoutException("Read timed out");
      }
      return super.open(file, bufferSize);
    }
  }

  /** Gives 1 for a partition that our reader fed, -1 if Spark's did, and 0 for an empty one. */
  private record ReadByUs() implements Scan<Integer> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<Integer> start(int partition, int partitions) {
      return new Accumulator<>() {
        private int reader;

        @Override
        public boolean add(Batch given) {
          String ours = ParquetRows.class.getName();
          boolean byUs =
              StackWalker.getInstance()
                  .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(ours)));
          reader = byUs ? 1 : -1;
          return false;
        }

        @Override
        public Integer finish() {
          return reader;
        }
      };
    }
  }
}
