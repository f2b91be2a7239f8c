package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads tables that Delta Lake itself wrote. The spark4 profile puts it on the class path. */
class DeltaIT {
  @TempDir Path folder;

  @Test
  void readsOnlyTheRowsThatAreCurrent() throws Exception {
    // An extension can be given only to a session that starts its own context.
    TestSpark.session().stop();
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", "2")
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .config("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension")
            .config(
                "spark.sql.catalog.spark_catalog",
                "org.apache.spark.sql.delta.catalog.DeltaCatalog")
            .config("spark.databricks.delta.snapshotPartitions", "1")
            .getOrCreate()) {
      Path table = folder.resolve("delta");
      // Deletion vectors leave deleted rows in the files, and column mapping hides the names there.
      spark.sql(
          ("create table book using delta partitioned by (batch) location '%s' tblproperties"
                  + " ('delta.enableDeletionVectors' = true, 'delta.columnMapping.mode' = 'name') as"
                  + " select * from values (1D, 2D, 7), (3D, 4D, 7), (5D, 6D, 8) t(`a b`, c, batch)")
              .formatted(table));
      spark.sql("delete from book where c = 4");

      Opened byPath =
          Opened.of(Scenarios.open(new SparkEngine(spark, null), Opened.source(table, "")));
      assertThat(byPath.provenance().format()).isEqualTo("delta");
      assertThat(byPath.lines()).containsExactly("a b", "c");
      assertThat(Opened.of(spark.table("book"), "").lines()).containsExactly("a b", "c");
      assertThat(byPath.rows()).containsExactlyInAnyOrder(row(1, 2), row(5, 6));
      assertThat(
              Opened.of(
                      Scenarios.open(
                          new SparkEngine(spark, null),
                          Opened.source("table: book, filter: batch = 7")))
                  .rows())
          .containsExactly(row(1, 2));
      refused(
          () ->
              Scenarios.open(
                  new SparkEngine(spark, null), Opened.source(table + "/*/*.parquet", "")),
          "part of the Delta table");
    }
  }
}
