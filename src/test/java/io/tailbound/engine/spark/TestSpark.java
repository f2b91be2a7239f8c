package io.tailbound.engine.spark;

import org.apache.spark.sql.SparkSession;

/** The one local session that all tests share, since starting one takes seconds. */
public final class TestSpark {
  private TestSpark() {}

  public static SparkSession session() {
    return SparkSession.builder()
        .master("local[2]")
        .appName("tailbound-test")
        .config("spark.ui.enabled", "false")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.sql.warehouse.dir", "target/warehouse-" + ProcessHandle.current().pid())
        .getOrCreate();
  }
}
