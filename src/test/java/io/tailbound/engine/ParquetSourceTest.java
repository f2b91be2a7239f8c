package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.sql;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.spark.Sessions;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetSourceTest {
  @TempDir Path folder;

  @Test
  void readsAFolderAFileOrAGlobInBatchesAndWithNoScanOfItsOwn() throws IOException {
    Path table = folder.resolve("run [2]");
    sql("select * from values (1D, 2F, 7), (3D, 4F, 8) t(a, b, k)")
        .write()
        .partitionBy("k")
        .parquet(table.toString());
    write(table.resolve("README.md"), "About these scenarios");

    Opened whole = Opened.at(table);
    assertThat(whole.rows()).containsExactlyInAnyOrder(row(1, 2), row(3, 4));
    assertThat(whole.provenance().leftOut()).containsExactly("k");
    assertThat(whole.provenance().runner()).isEqualTo("columnar");
    assertThat(whole.provenance().scans()).isZero();
    assertThat(Opened.at(part(table.resolve("k=7"))).rows()).containsExactly(row(1, 2));
    assertThat(Opened.at(folder + "/run*/k=*/*.parquet", "filter: k > 7").rows())
        .containsExactly(row(3, 4));
    Dataset<Row> own =
        TestSpark.session().read().option("pathGlobFilter", "*.parquet").parquet(folder + "/run*");
    assertThat(Opened.of(own, "").lines()).containsExactly("a", "b");
  }

  @Test
  void refusesPartsWhoseColumnsDiffer() throws IOException {
    Path first = file("select 1D as a, 2D as b", "t/1.parquet");
    file("select 4D as b, 3D as a", "t/2.parquet");
    assertThat(Opened.at(folder.resolve("t")).rows())
        .containsExactlyInAnyOrder(row(1, 2), row(3, 4));

    file("select 1D as a, 2D as b, 3D as c", "t/3.parquet");
    refused(() -> Opened.at(folder.resolve("t")), "'c'", "3.parquet", "absent");

    // Enough files to have their footers read by tasks.
    for (int copy = 0; copy < 70; copy++) {
      Files.copy(first, folder.resolve("t/1-" + copy + ".parquet"));
    }
    Files.delete(folder.resolve("t/3.parquet"));
    file("select 1F as a, 2D as b", "t/4.parquet");
    refused(() -> Opened.at(folder.resolve("t")), "'a'", "4.parquet", "float");
  }

  @Test
  void refusesADamagedPartThoughTheSessionWouldSkipIt() throws IOException {
    byte[] good = Files.readAllBytes(file("select 1D as a", "t/1.parquet"));
    Path cut = Files.write(folder.resolve("t/2.parquet"), Arrays.copyOf(good, good.length - 9));
    SparkSession lax = TestSpark.session().newSession();
    lax.conf().set("spark.sql.files.ignoreCorruptFiles", true);
    for (Path path : List.of(folder.resolve("t"), cut)) {
      refused(
          () -> Opened.of(Scenarios.open(new SparkEngine(lax, null), Opened.source(path, ""))),
          "2.parquet");
    }
    refused(() -> Opened.of(lax.read().parquet(folder + "/t"), ""), "2.parquet");
    assertThat(lax.conf().get("spark.sql.files.ignoreCorruptFiles")).isEqualTo("true");
  }

  @Test
  void refusesAFolderThatSparkWouldReadOnlyInPart() throws IOException {
    Path table = folder.resolve("t");
    refused(() -> Opened.at(table), table.toString(), "no such file");
    Files.createDirectory(table);
    refused(() -> Opened.at(table), "holds no Parquet, CSV or Excel file");
    file("select 1D as a", "t/1.parquet");
    for (Map.Entry<String, String> stray :
        Map.of(
                "2.parquet", "",
                "2.csv", "a\n1\n",
                "3.parquet._COPYING_", "PAR1",
                "old/1.parquet", "PAR1",
                "_temporary/0", "x")
            .entrySet()) {
      write(table.resolve(stray.getKey()), stray.getValue());
      String name = stray.getKey().split("/", -1)[0];
      refused(() -> Opened.at(table), name);
      Sessions.storage(TestSpark.session()).delete(table + "/" + name);
    }
  }

  @Test
  void neverReadsTheFilesOfADeltaTableAsPlainParquet() throws IOException {
    Path part = file("select 1D as a", "t/k=1/1.parquet");
    write(folder.resolve("t/_delta_log/00000000000000000000.json"), "{}");
    refused(() -> Opened.at(folder.resolve("t")), "Delta table", "delta-spark");
    for (String inside :
        List.of(part.toString(), folder + "/t/k=1", folder + "/t/*/*", folder + "/t*")) {
      refused(() -> Opened.at(inside), "part of the Delta table");
    }
    file("select 1D as a", "t/x7/1.parquet");
    refused(() -> Opened.at(folder + "/t/x7"), "part of the Delta table");
  }

  @Test
  void readsWhatOtherWritersWriteAndSparkByDefaultCannot() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            """
            message t { required double split; required binary cents (DECIMAL(4,2));
              required int64 day (TIMESTAMP(NANOS,false)); required int64 at (TIMESTAMP(NANOS,true)); }
            """);
    Path file = folder.resolve("t.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toUri()))
            .withType(schema)
            .withDictionaryEncoding(false)
            .withByteStreamSplitEncoding(true)
            .build()) {
      for (int day = 0; day < 2; day++) {
        long nanos = Duration.ofDays(day).toNanos();
        writer.write(
            new SimpleGroup(schema)
                .append("split", day + 0.5)
                .append("cents", Binary.fromConstantByteArray(new byte[] {25}))
                .append("day", nanos)
                .append("at", nanos));
      }
    }
    Object settings = TestSpark.session().conf().getAll();

    assertThat(Opened.at(file).rows()).containsExactly(row(0.5, 0.25), row(1.5, 0.25));
    assertThat(Opened.at(file, "filter: day = '1970-01-02' and unix_seconds(at) = 86400").rows())
        .containsExactly(row(1.5, 0.25));
    assertThat((Object) TestSpark.session().conf().getAll()).isEqualTo(settings);
  }

  private Path file(String query, String name) throws IOException {
    Path written = Files.createTempDirectory(folder, "_draft").resolve("table");
    sql(query).coalesce(1).write().parquet(written.toString());
    Files.createDirectories(folder.resolve(name).resolveSibling(""));
    return Files.move(part(written), folder.resolve(name));
  }

  private static Path part(Path table) throws IOException {
    try (Stream<Path> files = Files.list(table)) {
      return files.filter(file -> file.toString().endsWith(".parquet")).findFirst().orElseThrow();
    }
  }
}
