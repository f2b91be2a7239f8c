package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.engine.spark.TestTables;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommittedDataTest {
  @TempDir Path table;

  @Test
  void anOverwriteAnAppendAFailedWriteAndARepeatedTaskLeaveTheCommittedRows() {
    String replaced = part(table, 1, 10);
    write(table.resolve("plain.csv"), "a\n11\n");
    commit(table, 1, List.of(replaced), List.of());
    commit(table, 2, List.of(part(table, 2, 20)), List.of(replaced, "plain.csv"));
    part(table, 2, 21);
    commit(table, 3, List.of(part(table, 3, 30)), List.of());
    write(table.resolve(part(table, 4, 40)), "");
    write(table.resolve("_committed_vacuum5"), "{\"added\":[],\"removed\":[\"_started_0\"]}");

    for (Object path : List.of(table, table + "/*.csv")) {
      Opened read = Opened.at(path);
      assertThat(read.rows()).containsExactlyInAnyOrder(row(20), row(30));
      assertThat(read.warnings()).contains("unfinished write 4 ");
    }
    refused(() -> Opened.at(table.resolve(replaced)), "no committed data");
  }

  @Test
  void parquetPartitionsKeepOnlyTheirCommittedParts(@TempDir Path drafts) throws IOException {
    for (int write = 1; write <= 3; write++) {
      Path partition = table.resolve("k=" + write % 2);
      String name = "part-0-tid-%s-x.parquet".formatted(write);
      String draft = drafts.resolve("t" + write).toString();
      TestSpark.session().sql("select " + write + "D as a").write().parquet(draft);
      write(partition.resolve("_started_" + write), "");
      Files.copy(TestTables.parts(draft).get(0), partition.resolve(name));
      if (write < 3) {
        commit(partition, write, List.of(name), List.of());
      }
    }

    for (Object path : List.of(table, table + "/k=*", table + "/*/*.parquet")) {
      assertThat(Opened.at(path).rows()).containsExactlyInAnyOrder(row(1), row(2));
    }
  }

  @Test
  void aTableThatIsHalfWrittenOrHalfCopiedIsRefused() throws IOException {
    Path first = table.resolve("k=1");
    Path second = table.resolve("k=2");
    List<String> parts = List.of(part(first, 7, 1), part(first, 7, 2));
    String last = part(second, 7, 3);
    refused(() -> Opened.at(table), "no committed data");

    commit(first, 7, parts, List.of());
    refused(() -> Opened.at(table), "write 7 is committed in some of its folders only");

    write(second.resolve("_committed_7"), "{\"added\":[\"part");
    refused(() -> Opened.at(table), "_committed_7", "cut short");

    commit(second, 7, List.of(last), List.of());
    assertThat(Opened.at(table).rows()).hasSize(3);

    Files.delete(first.resolve(parts.get(1)));
    refused(() -> Opened.at(table), parts.get(1), "missing");
  }

  @Test
  void partsWithoutTheirMarkersAndARenamedPartAreRead() throws IOException {
    String name = part(table, 1, 5);
    Files.delete(table.resolve("_started_1"));
    assertThat(Opened.at(table).rows()).containsExactly(row(5));

    commit(table, 1, List.of(name), List.of());
    Files.move(table.resolve(name), table.resolve("losses.csv"));
    assertThat(Opened.at(table).rows()).containsExactly(row(5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"_temporary", ".spark-staging-7"})
  void aJobUnderWayIsSeenFromBelowAndBehindAnEarlierSuccess(String work) throws IOException {
    Path part = write(table.resolve("k=1/part-0.csv"), "a\n1\n");
    Files.createDirectories(table.resolve(work).resolve("k=1"));
    for (String below : List.of("/k=*", "/*/*.csv", "/k=1", "/k=1/")) {
      refused(() -> Opened.at(table + below), work);
    }

    Files.setLastModifiedTime(write(table.resolve("_SUCCESS"), ""), FileTime.fromMillis(2000));
    refused(() -> Opened.at(table), work);
    refused(() -> Opened.at(table + "/k=1"), work);

    Files.setLastModifiedTime(part, FileTime.fromMillis(1000));
    assertThat(Opened.at(table + "/k=1").rows()).containsExactly(row(1));
    assertThat(Opened.at(table).rows()).containsExactly(row(1));
  }

  @Test
  void aPartitionIsReadWhileSparkOverwritesAnother() {
    write(table.resolve("k=1/part-0.csv"), "a\n1\n");
    write(table.resolve(".spark-staging-7/k=2/part-0.csv"), "a\n2\n");

    assertThat(Opened.at(table + "/k=1").rows()).containsExactly(row(1));
  }

  @Test
  void aTableWhosePartsWereBeingSwappedIsRefusedEvenByAGlobThatMissesTheMarker() {
    write(table.resolve("k=1/part-0.csv"), "a\n1\n");
    write(table.resolve("INCOMPLETE-WRITE.parquet"), "Write it again.");

    for (String glob : List.of("", "/k=1", "/k=*", "/*/part-*")) {
      refused(() -> Opened.at(table + glob), "INCOMPLETE-WRITE.parquet", "was killed");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet"})
  void aLinkToAPartThatIsGoneIsRefused(String format) throws IOException {
    Opened.sql("select 1D as a")
        .write()
        .mode("append")
        .option("header", true)
        .format(format)
        .save(table.toString());
    String gone = "part-z." + format;
    Files.createSymbolicLink(table.resolve(gone), table.resolve("unmounted/part"));

    for (Object path : List.of(table, table + "/part-*")) {
      refused(() -> Opened.at(path), gone, "a link to nothing");
    }
  }

  @Test
  void aWildcardPassesOverAFolderThatStartsWithADot() {
    Path hidden = table.resolve(".runs");
    write(hidden.resolve("first/x.csv"), "a\n1\n");
    write(hidden.resolve(".ipynb_checkpoints/x.csv"), "a\n2\n");

    assertThat(Opened.at(hidden + "/*/*.csv").rows()).containsExactly(row(1));
    assertThat(Opened.at(hidden + "/*/").rows()).containsExactly(row(1));
    assertThat(Opened.at(hidden + "/.i*/*.csv").rows()).containsExactly(row(2));
    write(hidden.resolve("x.csv"), "a\n3\n");
    assertThat(Opened.at(hidden + "/{x.csv,first/x.csv}").rows())
        .containsExactlyInAnyOrder(row(1), row(3));
  }

  @Test
  void aTableThatWeWriteKeepsItsMarkersAndLosesTheEarlierOnes() {
    commit(table, 1, List.of(part(table, 1, 10)), List.of());

    ParquetFolder.open(Storage.withoutSession(), table.toString(), true)
        .write(
            staging -> {
              Path parts = Path.of(staging);
              commit(parts, 2, List.of(part(parts, 2, 20)), List.of());
              part(parts, 2, 21); // A repeated task left it.
            });

    assertThat(Opened.at(table).rows()).containsExactly(row(20));
  }

  @Test
  void aStreamsOutputIsReadByItsLog(@TempDir Path work) throws Exception {
    write(work.resolve("in/1.csv"), "1\n");
    // The writer's own option(...) does not link in both Sparks, which run these same classes.
    SparkSession session = TestSpark.session().newSession();
    session.conf().set("spark.sql.streaming.checkpointLocation", work.resolve("log").toString());
    session
        .readStream()
        .schema("a double")
        .csv(work.resolve("in").toString())
        .writeStream()
        .trigger(Trigger.AvailableNow())
        .start(table.toString())
        .awaitTermination();
    Files.copy(TestTables.parts(table.toString()).get(0), table.resolve("part-again.parquet"));

    assertThat(Opened.at(table).rows()).containsExactly(row(1));
    refused(() -> Opened.at(table + "/*.parquet"), "_spark_metadata");
  }

  /** Starts a write, and gives it a part of one row. Returns the part's name. */
  private static String part(Path folder, int write, int value) {
    String name = "part-%s-tid-%s-6f1c2a9e-c000.csv".formatted(value, write);
    write(folder.resolve("_started_" + write), "");
    write(folder.resolve(name), "a\n" + value + "\n");
    return name;
  }

  private static void commit(Path folder, int write, List<String> added, List<String> removed) {
    String changes = new Gson().toJson(Map.of("added", added, "removed", removed));
    write(folder.resolve("_committed_" + write), changes);
  }
}
