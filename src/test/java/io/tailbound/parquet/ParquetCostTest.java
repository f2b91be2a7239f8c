package io.tailbound.parquet;

import static org.apache.parquet.hadoop.metadata.CompressionCodecName.SNAPPY;
import static org.apache.parquet.hadoop.metadata.CompressionCodecName.UNCOMPRESSED;
import static org.apache.parquet.schema.MessageTypeParser.parseMessageType;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.tailbound.parquet.RandomParquet.Encodings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.schema.MessageType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts what reading costs: bytes allocated, bytes read and classes loaded. */
class ParquetCostTest {
  private static final MessageType LOSS = parseMessageType("message m { optional double loss; }");
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @TempDir Path folder;

  @Test
  void aWideRowGroupIsReadInAFractionOfItsSize() throws IOException {
    int lines = 2000;
    int rows = 2000;
    String fields =
        IntStream.range(0, lines)
            .mapToObj(line -> "required double c" + line + ";")
            .collect(Collectors.joining());
    RandomParquet.plain(UNCOMPRESSED)
        .write(
            file(),
            parseMessageType("message m {" + fields + "}"),
            rows / 8,
            row -> IntStream.range(0, lines).forEach(line -> row.add(line, (double) line)),
            rows);
    try (LocalInput input = LocalInput.open(file())) {
      ParquetFooter footer = ParquetFooter.read(input);
      double[] batch = new double[100];
      double sum = 0;
      long before = THREADS.getCurrentThreadAllocatedBytes();
      try (RowGroupReader group = RowGroupReader.open(input, footer, 0, new ReadBuffers())) {
        List<DoubleCursor> cursors = footer.columns().stream().map(group::doubles).toList();
        for (DoubleCursor cursor : cursors) {
          cursor.read(batch, 0, batch.length);
          sum += batch[99];
        }
      }
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(input.length() / 2);
      assertThat(sum).isEqualTo(lines * (lines - 1) / 2);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "DICTIONARY"})
  void textIsReadWithNoObjectForARow(Encodings encodings) throws IOException {
    int rows = 200_000;
    AtomicInteger next = new AtomicInteger();
    new RandomParquet(SNAPPY, WriterVersion.PARQUET_1_0, encodings, true)
        .write(
            file(),
            parseMessageType("message m { optional binary contract (STRING); }"),
            10_000,
            row -> row.add(0, "c" + next.getAndIncrement() % 700),
            rows,
            rows);
    TextDictionary contracts = new TextDictionary();
    ReadBuffers buffers = new ReadBuffers();
    int[] codes = new int[rows];
    try (LocalInput input = LocalInput.open(file())) {
      ParquetFooter footer = ParquetFooter.read(input);
      ParquetColumn column = footer.columns().get(0);
      try (RowGroupReader group = RowGroupReader.open(input, footer, 0, buffers)) {
        group.text(column, contracts).read(codes, 0, 10);
      }
      // The file's dictionary has more, but a line must come from a row.
      assertThat(contracts.size()).isEqualTo(10);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      try (RowGroupReader group = RowGroupReader.open(input, footer, 1, buffers)) {
        group.text(column, contracts).read(codes, 0, rows);
      }
      assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(4L * rows);
    }
    assertThat(contracts.size()).isEqualTo(700);
    assertThat(codes[700 - rows % 700 + 3]).isEqualTo(3);
    assertThat(contracts.text(3)).isEqualTo("c3");
  }

  @Test
  void skippingReadsOnlyHeadersAndReadingAheadSavesReads() throws IOException {
    RandomParquet.plain(UNCOMPRESSED).write(file(), LOSS, 0, 2000, 40_000);
    try (LocalInput local = LocalInput.open(file())) {
      ParquetFooter footer = ParquetFooter.read(local);
      RemoteInput skipping = new RemoteInput(local, 0);
      try (RowGroupReader group = RowGroupReader.open(skipping, footer, 0, new ReadBuffers())) {
        group.doubles(footer.columns().get(0)).skip(39_999);
      }
      assertThat(skipping.bytes).isLessThan(local.length() / 10);
      RemoteInput ahead = new RemoteInput(local, 1 << 20);
      try (RowGroupReader group = RowGroupReader.open(ahead, footer, 0, new ReadBuffers())) {
        group.doubles(footer.columns().get(0)).read(new double[40_000], 0, 40_000);
      }
      assertThat(ahead.reads).isEqualTo(1);
    }
  }

  @Test
  void aFreshJvmLoadsNoSparkHadoopOrLogger() throws Exception {
    new RandomParquet(SNAPPY, WriterVersion.PARQUET_1_0, Encodings.DICTIONARY, true)
        .write(file(), LOSS, 100, row -> row.add(0, 2.5), 10);
    Path log = folder.resolve("classes.log");
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-verbose:class",
                "-cp",
                System.getProperty("java.class.path"),
                FirstValue.class.getName(),
                file().toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(java.waitFor()).isZero();
    assertThat(Files.readAllLines(log))
        .contains("first value 2.5")
        .anyMatch(line -> line.contains(" org.apache.parquet.format.PageHeader "))
        .noneMatch(line -> line.matches(".* (org.apache.(spark|hadoop)|org.slf4j|scala)\\..*"));
  }

  /** Prints a file's first value. */
  static final class FirstValue {
    public static void main(String[] arguments) {
      try (LocalInput input = LocalInput.open(Path.of(arguments[0]))) {
        ParquetFooter footer = ParquetFooter.read(input);
        double[] value = new double[1];
        try (RowGroupReader group = RowGroupReader.open(input, footer, 0, new ReadBuffers())) {
          group.doubles(footer.columns().get(0)).read(value, 0, 1);
        }
        System.out.println("first value " + value[0]);
      }
    }
  }

  private Path file() {
    return folder.resolve("table.parquet");
  }
}
