package io.tailbound.cli;

import org.apache.spark.SparkEnv;
import org.apache.spark.sql.SparkSession;

/** Where the command runs, which decides what it may start, change and end. */
enum Host {
  /** A plain JVM. The command embeds a local Spark. */
  EMBEDDED,
  /** Under spark-submit, with an exit code that the caller sees. */
  CLIENT,
  /** A driver that a cluster manager started, and that must fail by throwing. */
  CLUSTER,
  /** On Databricks, or beside a running session. The session and the JVM are someone else's. */
  GUEST;

  /**
   * Finds the host.
   *
   * @param firstInJvm whether the JVM was started for this command. No session can then be running,
   *     and Spark's classes need not be loaded to ask.
   */
  static Host detect(boolean firstInJvm) {
    if (System.getenv("DATABRICKS_RUNTIME_VERSION") != null || (!firstInJvm && sparkIsRunning())) {
      return GUEST;
    }
    if ("cluster".equals(System.getProperty("spark.submit.deployMode"))) {
      return CLUSTER;
    }
    boolean submitted =
        System.getProperty("spark.submit.deployMode") != null
            || System.getProperty("spark.remote") != null;
    return submitted || !System.getProperty("spark.master", "local").matches("local(\\[.*)?")
        ? CLIENT
        : EMBEDDED;
  }

  boolean mayExit() {
    return this == EMBEDDED || this == CLIENT;
  }

  private static boolean sparkIsRunning() {
    try {
      return SparkSession.getActiveSession().isDefined()
          || SparkSession.getDefaultSession().isDefined()
          || SparkEnv.get() != null;
    } catch (LinkageError e) {
      // A Connect client has no SparkEnv. An unsupported Spark is refused later, with its version.
      return false;
    }
  }
}
