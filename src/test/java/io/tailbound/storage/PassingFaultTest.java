package io.tailbound.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.CopyScan;
import io.tailbound.engine.Opened;
import io.tailbound.engine.Scenarios;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PassingFaultTest {
  private final SparkSession spark = TestSpark.session().newSession();

  @TempDir private Path folder;

  @BeforeEach
  void mount() {
    spark.conf().set("fs.flaky.impl", FlakyFileSystem.class.getName());
  }

  @AfterEach
  void mend() {
    FlakyFileSystem.fail(0, 0, (operation, name) -> false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | Operation failed: "The server is busy.", 503, GET
          true  | Operation failed: "Operation could not be completed in time.", 500, PUT
          true  | S3Exception: Please reduce your request rate. (Service: S3, Status Code: 503, x)
          true  | GoogleJsonResponseException: 429 Too Many Requests
          true  | java.net.SocketTimeoutException: Read timed out
          true  | java.io.EOFException: Premature end of Content-Length delimited message body
          true  | org.apache.hadoop.hdfs.server.namenode.SafeModeException: Cannot create
          true  | /Volumes/t/part-0.parquet: Input/output error
          false | Operation failed: "This request is not authorized.", 403, HEAD
          false | Operation failed: "The specified path does not exist.", 404, HEAD
          false | S3Exception: Bad Request (Service: S3, Status Code: 400, x)
          false | NoAuthWithAWSException: SdkClientException: Unable to execute HTTP request
          false | /data/503/Timeout-500.parquet is not a Parquet file
          false | io.tailbound.input.InputException: line 1 holds 'Status Code: 503'
          """)
  void aFaultMayPassByWhatTheConnectorSays(boolean passes, String message) {
    Exception failure = new IllegalStateException("Job aborted", new IOException(message));

    assertThat(StorageFaults.mayPass(failure)).isEqualTo(passes);
  }

  @Test
  void aReadThatBreaksOffIsResumed() {
    Opened.write(folder.resolve("t.csv"), "a\n1\n2\n3\n4\n");
    FlakyFileSystem.fail(1, 503, (operation, name) -> operation.equals("read"));

    assertThat(Opened.of(open("t.csv")).rows())
        .containsExactly(Opened.row(1), Opened.row(2), Opened.row(3), Opened.row(4));
    assertThat(FlakyFileSystem.faultsLeft()).isZero();
  }

  @Test
  void aFooterAndAScanAreTriedAgainAndASoundPartIsNeverCalledCorrupt() {
    spark.range(0, 10, 1, 2).selectExpr("double(id) a").write().parquet(folder + "/t");
    failSecondPart(1, 503);
    try (Scenarios table = open("t")) {
      assertThat(FlakyFileSystem.faultsLeft()).isZero();

      failSecondPart(1, 500);
      assertThat(table.table().run(CopyScan.ALL)).flatMap(CopyScan.Part::rows).hasSize(10);
      assertThat(FlakyFileSystem.faultsLeft()).isZero();

      failSecondPart(Integer.MAX_VALUE, 503);
      assertThatThrownBy(() -> table.table().run(CopyScan.ALL))
          .isInstanceOf(PassingFault.class)
          .hasMessageContainingAll("503", "run again later")
          .hasMessageNotContainingAny("corrupt", "hush")
          .hasNoCause();
    }

    failSecondPart(Integer.MAX_VALUE, 403);
    Opened.refused(() -> open("t"), "part-00001", "permission is denied");
  }

  @Test
  void aDeltaLogThatCannotBeAskedForIsNotTakenToBeAbsent() {
    spark.range(1).selectExpr("double(id) a").write().parquet(folder + "/t");
    FlakyFileSystem.fail(Integer.MAX_VALUE, 503, (operation, name) -> name.equals("_delta_log"));

    assertThatThrownBy(() -> open("t/*.parquet")).isInstanceOf(PassingFault.class);
  }

  @Test
  void aRenameWhoseAnswerIsLostStillPublishesTheResult() {
    OutputFolder out = OutputFolder.open(Sessions.storage(spark), "flaky:" + folder);
    FlakyFileSystem.fail(1, 504, (operation, name) -> (operation + name).equals("renamelines.csv"));

    out.publish(Map.of("lines.csv", "1", "result.json", "2"));

    assertThat(FlakyFileSystem.faultsLeft()).isZero();
    assertThat(folder.resolve("lines.csv")).hasContent("1");
    assertThat(folder.resolve("result.json")).hasContent("2");
  }

  @Test
  void refusedAccessIsBadInputAtOnce() {
    FlakyFileSystem.fail(1, 403, (operation, name) -> operation.equals("list"));

    assertThatThrownBy(() -> Sessions.storage(spark).list("flaky:" + folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("permission is denied");
  }

  private static void failSecondPart(int times, int status) {
    FlakyFileSystem.fail(
        times, status, (operation, name) -> operation.equals("read") && name.contains("-00001-"));
  }

  private Scenarios open(String name) {
    return Scenarios.open(
        new SparkEngine(spark, null), Opened.source("flaky:" + folder + "/" + name, ""));
  }
}
