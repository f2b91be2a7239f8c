package io.tailbound.cli;

import io.tailbound.engine.Versions;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.storage.Storage;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.SparkStatusTracker;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The Spark session of a run: started when first needed, and stopped only if started here. */
final class SessionOwner {
  /** The level of Log4j while it has no configuration. */
  private static final String DEFAULT_LOG_LEVEL = "org.apache.logging.log4j.level";

  private final Host host;
  private boolean verbose;
  private boolean loggingIsSet;
  private volatile @Nullable SparkSession spark;

  SessionOwner(Host host) {
    this.host = host;
  }

  void setVerbose(boolean verbose) {
    this.verbose = verbose;
  }

  SparkSession session() {
    SparkSession session = spark;
    if (session == null) {
      setLogging();
      if (host != Host.GUEST && System.getProperty("spark.app.name") == null) {
        System.setProperty("spark.app.name", "tailbound");
      }
      if (host == Host.EMBEDDED) {
        Versions.checkJava(Versions.sparkOnClasspath(), Runtime.version().feature());
        EmbeddedSpark.configure();
      }
      session = SparkSession.builder().getOrCreate();
      spark = session;
      Versions.checkSpark(session.version());
    }
    return session;
  }

  /** Whether the run is under spark-submit, is beside a session, or names a Spark master. */
  boolean isMeantForSpark() {
    return host != Host.EMBEDDED || System.getProperty("spark.master") != null;
  }

  /** A cluster's session may know of more files, such as those sent with {@code --files}. */
  Storage inputFiles() {
    return host == Host.EMBEDDED ? outputFiles() : Sessions.storage(session());
  }

  /** This starts no session, so that run.json can also record a Spark that fails to start. */
  Storage outputFiles() {
    if (host == Host.EMBEDDED && !verbose) {
      // Setting Log4j up takes longer than a small solve, and a local run may never load it.
      System.getProperties().putIfAbsent(DEFAULT_LOG_LEVEL, "OFF");
    } else {
      setLogging();
    }
    return host == Host.GUEST || spark != null
        ? Sessions.storage(session())
        : Storage.withoutSession();
  }

  private void setLogging() {
    if (host == Host.GUEST || loggingIsSet) {
      return;
    }
    loggingIsSet = true;
    try {
      SparkLog.configure(verbose);
    } catch (LinkageError ignored) {
      // This Spark logs through something other than Log4j 2, which is left as it is.
    }
  }

  /** The share of the running stages' tasks that are done; NaN if none run or can be seen. */
  double shareOfTasksDone() {
    SparkSession session = spark;
    if (session == null || Sessions.isConnect(session)) {
      return Double.NaN;
    }
    SparkStatusTracker tracker = session.sparkContext().statusTracker();
    double done = 0;
    double all = 0;
    for (int stage : tracker.getActiveStageIds()) {
      scala.Option<SparkStageInfo> info = tracker.getStageInfo(stage);
      if (info.isDefined()) {
        done += info.get().numCompletedTasks();
        all += info.get().numTasks();
      }
    }
    return done / all;
  }

  /** Cancels our own session's jobs. A Connect server does that itself when the session stops. */
  void cancelJobs() {
    SparkSession session = spark;
    if (session != null && host != Host.GUEST && !Sessions.isConnect(session)) {
      session.sparkContext().cancelAllJobs();
    }
  }

  void close() {
    SparkSession session = spark;
    if (session != null && host != Host.GUEST) {
      Thread.interrupted(); // Spark gives up half way through stopping if the flag is set.
      try {
        session.stop();
      } catch (Exception ignored) {
        // The run has ended and is recorded, and its exit code must stay the recorded one.
      }
    }
  }
}
