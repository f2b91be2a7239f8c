package io.tailbound.cli;

import io.tailbound.spark.Sessions;
import io.tailbound.spark.SparkFiles;
import io.tailbound.spark.Versions;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.SparkStatusTracker;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The Spark session of a run: started when first needed, and stopped only if started here. */
final class Engine {
  private final Host host;
  private boolean verbose;
  private boolean loggingIsSet;
  private volatile @Nullable SparkSession spark;

  Engine(Host host) {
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
        EmbeddedSpark.configure();
      }
      session = SparkSession.builder().getOrCreate();
      spark = session;
      Versions.spark(session);
    }
    return session;
  }

  /** A cluster's session may know of more files, such as those sent with {@code --files}. */
  SparkFiles inputFiles() {
    return host == Host.EMBEDDED ? outputFiles() : new SparkFiles(session());
  }

  /** These need no session of ours, so that a Spark that fails to start is recorded too. */
  SparkFiles outputFiles() {
    setLogging();
    return host == Host.GUEST || spark != null
        ? new SparkFiles(session())
        : SparkFiles.withoutSession();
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

  /** Of the stages now running; NaN when there are none, or they cannot be seen. */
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

  /** A Connect server cancels a session's jobs when the session is stopped. */
  void cancelJobs() {
    SparkSession session = spark;
    if (session != null && host != Host.GUEST && !Sessions.isConnect(session)) {
      session.sparkContext().cancelAllJobs();
    }
  }

  void close() {
    SparkSession session = spark;
    if (session != null && host != Host.GUEST) {
      Thread.interrupted(); // Or Spark would give up half way through stopping.
      try {
        session.stop();
      } catch (Exception ignored) {
        // The run has ended and is recorded, and its exit code must stay the recorded one.
      }
    }
  }
}
