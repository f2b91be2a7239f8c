package io.tailbound.cli;

import java.nio.file.Path;
import java.util.Map;

/** The settings of the Spark that a plain JVM embeds. A {@code -D} flag overrides any of them. */
final class EmbeddedSpark {
  private static final Map<String, String> SETTINGS =
      Map.of(
          "spark.master", "local[*]",
          "spark.driver.host", "127.0.0.1",
          "spark.driver.bindAddress", "127.0.0.1",
          "spark.ui.enabled", "false",
          // By default a task that runs out of memory exits the JVM, and nothing says why.
          "spark.executor.killOnFatalError.depth", "0",
          // By default Spark 4 asks its own RPC server for each class that generated code names.
          "spark.sql.artifact.isolation.enabled", "false",
          // Netty would start the flight recorder's machinery, for events that no one records.
          "io.netty.jfr.enabled", "false",
          // Vectored reads suit an object store. From a local disk, plain ones are faster.
          "spark.hadoop.parquet.hadoop.vectored.io.enabled", "false",
          "spark.sql.warehouse.dir",
              Path.of(System.getProperty("java.io.tmpdir"), "tailbound-warehouse").toString());

  private EmbeddedSpark() {}

  static void configure() {
    SETTINGS.forEach(System.getProperties()::putIfAbsent);
  }
}
