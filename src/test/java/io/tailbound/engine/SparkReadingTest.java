package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.sql;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.engine.spark.TestTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables of which Spark, left to itself, would lose or merge a part. */
class SparkReadingTest {
  @TempDir Path folder;

  @Test
  void aColumnThatTheStoredSchemaLacksGetsAWarning() throws IOException {
    String file = folder.resolve("t.parquet").toString();
    MessageType real =
        MessageTypeParser.parseMessageType("message m {required double a; required double b;}");
    String stored = new StructType().add("a", "double").json();
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file))
            .withType(real)
            .withExtraMetaData(Map.of("org.apache.spark.sql.parquet.row.metadata", stored))
            .build()) {
      writer.write(new SimpleGroup(real).append("a", 1.0).append("b", -90.0));
    }

    SparkEngine spark = new SparkEngine(TestSpark.session(), null);
    assertThat(Opened.of(Scenarios.open(spark, Opened.source(file, ""))).warnings())
        .contains("Spark skips 'b'");
  }

  @Test
  void parquetsSummaryFilesAreNoParts() throws IOException {
    Path table = folder.resolve("t");
    sql("select 1D as a").write().parquet(table.toString());
    for (String summary : new String[] {"_metadata", "_common_metadata"}) {
      Files.copy(TestTables.parts(table.toString()).get(0), table.resolve(summary));
    }

    assertThat(Opened.at(table).rows()).containsExactly(row(1));
  }

  @Test
  void aLineWithANoBreakSpaceInItsColumnsNameKeepsItsLosses() {
    String table = folder.resolve("t").toString();
    sql("select * from values (1, 1, 100D, 1D), (2, 1, 200D, 2D)")
        .toDF("year", "sample", "Wind\u00a0EU", "Quake")
        .write()
        .parquet(table);

    assertThat(Opened.at(table, "long: {scenario: [year, sample], count: 2}").rows())
        .containsExactlyInAnyOrder(row(100, 1), row(200, 2));
  }

  @Test
  void foldersThatAreOneNumberAreRefusedUnlessTheyAreText() {
    String layout = "long: {scenario: [year], line: contract, value: loss, count: 1}";
    String table = folder.resolve("t").toString();
    for (String contract : new String[] {"1.1", "1.10"}) {
      sql("select 1 as year, 1D as loss").write().parquet(table + "/contract=" + contract);
    }
    refused(() -> Opened.at(table, layout), "contract=1.1 and contract=1.10");

    sql("select 1 as year, 1D as loss").write().parquet(table + "/contract=top");
    assertThat(Opened.at(table, layout).lines()).containsExactlyInAnyOrder("1.1", "1.10", "top");
  }

  @Test
  void aFilterSeesAKeyWithFractionsAsANumberOnlyBesideANumber() {
    Path file =
        write(folder.resolve("t.csv"), "day,contract,loss\n181.5,1.1,100\n181,1.1,1\n200,1.10,2\n");
    String layout = "long: {scenario: [day], line: contract, value: loss, count: 2}, filter: ";

    assertThat(Opened.at(file, layout + "day > 181").rows())
        .containsExactlyInAnyOrder(row(100, 0), row(0, 2));
    assertThat(Opened.at(file, layout + "\"'1.1' = contract\"").rows())
        .containsExactlyInAnyOrder(row(100), row(1));
  }
}
