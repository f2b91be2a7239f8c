package io.tailbound.storage;

import static io.tailbound.engine.spark.TestTables.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.spark.Jobs;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetFolderTest {
  private final SparkSession spark = TestSpark.session();

  @TempDir private Path folder;

  @Test
  void dataIsReplacedOnlyWhenAskedAndOtherFilesStay() throws IOException {
    Dataset<Row> old = spark.range(6).selectExpr("id", "id % 2 k");
    old.write().mode("append").partitionBy("k").parquet(folder.toString());
    Files.writeString(folder.resolve("_notes"), "mine");

    assertThatThrownBy(() -> open(false))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(folder.toString(), "--overwrite");
    Dataset<Row> fromItself = spark.read().parquet(folder.toString()).where("k = 1").coalesce(1);
    Jobs.write(fromItself, open(true));

    assertThat(spark.read().parquet(folder.toString()).count()).isEqualTo(3);
    assertThat(names(folder)).hasSize(3).startsWith("_SUCCESS", "_notes");
  }

  @Test
  void aFailedWriteLeavesTheEarlierTable() throws IOException {
    Jobs.write(spark.range(5).toDF(), open(false));
    List<String> before = names(folder);
    Dataset<Row> broken = spark.range(0, 4, 1, 1).selectExpr("if(id < 3, id, raise_error('no')) x");

    assertThatThrownBy(() -> Jobs.write(broken, open(true))).isNotInstanceOf(InputException.class);

    assertThat(names(folder)).isEqualTo(before);
  }

  @Test
  void aWriteThatALaterRunClearedIsNotPublishedInPart() throws IOException {
    String out = folder.toString();
    MapFunction<Long, Long> laterRun =
        id -> {
          OutputFolder.open(Storage.withoutSession(), out);
          return id;
        };
    Dataset<Row> table = spark.range(1, 2, 1, 1).map(laterRun, Encoders.LONG()).toDF();

    assertThatThrownBy(() -> Jobs.write(table, open(false))).hasMessageContaining("Another run");

    assertThat(names(folder)).isEmpty();
  }

  private ParquetFolder open(boolean overwrite) {
    return ParquetFolder.open(Sessions.storage(spark), folder.toString(), overwrite);
  }
}
