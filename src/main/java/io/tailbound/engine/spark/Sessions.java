package io.tailbound.engine.spark;

import io.tailbound.storage.Storage;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.CodeSource;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CancellationException;
import org.apache.spark.SparkFiles;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/** What differs between a classic session and one that speaks Spark Connect. */
public final class Sessions {
  private static final Set<SparkSession> WITH_JAR = Collections.newSetFromMap(new WeakHashMap<>());

  /** The return types that the methods given to {@link #call} have, in Scala 2.13 or 2.12. */
  private static final List<Class<?>> RESULTS =
      List.of(void.class, scala.collection.immutable.Seq.class, scala.collection.Seq.class);

  private Sessions() {}

  /** Whether the session has no SparkContext, and so no RDD, broadcast or Hadoop settings. */
  public static boolean isConnect(SparkSession spark) {
    try {
      return spark.sparkContext() == null;
    } catch (RuntimeException | LinkageError e) {
      // The client of Spark 4 refuses the call, and that of 3.5 has no such method.
      return true;
    }
  }

  /** The files that a session can reach. */
  public static Storage storage(SparkSession spark) {
    return isConnect(spark)
        ? Storage.ofClient(new ServerStore(spark))
        : Storage.ofDriver(
            () -> spark.sessionState().newHadoopConf(), SparkFiles::getRootDirectory);
  }

  /** Sends tailbound's jar to a Connect server, once for each session, so that it can run scans. */
  public static synchronized void shipJar(SparkSession spark) {
    CodeSource source = Sessions.class.getProtectionDomain().getCodeSource();
    if (!isConnect(spark) || source == null || source.getLocation() == null) {
      return;
    }
    if (source.getLocation().getPath().endsWith(".jar") && WITH_JAR.add(spark)) {
      try {
        call(spark, "addArtifact", URI.class, source.getLocation().toURI());
      } catch (URISyntaxException | IllegalStateException e) {
        if (e.getCause() instanceof InterruptedException || Thread.interrupted()) {
          WITH_JAR.remove(spark);
          Thread.currentThread().interrupt();
          throw new CancellationException("The run was interrupted.");
        }
        // A managed platform may install the jar itself and refuse a second copy.
        LoggerFactory.getLogger(Sessions.class).info("The jar was not sent to the server", e);
      }
    }
  }

  /** A classic session with this one's settings, which can be changed without touching them. */
  static SparkSession copy(SparkSession spark) {
    try {
      return (SparkSession) spark.getClass().getMethod("cloneSession").invoke(spark);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot call Spark's cloneSession", e);
    }
  }

  /** Calls a method that the SparkSession of Spark 3.5, which we compile against, lacks. */
  static <T> void call(SparkSession spark, String method, Class<T> type, T argument) {
    try {
      find(spark, method, type).invoke(spark, argument);
    } catch (Throwable e) {
      throw new IllegalStateException("SparkSession." + method + " failed", e);
    }
  }

  /** Finds one method. Reflection would load the types of all, and a Connect client lacks some. */
  private static MethodHandle find(SparkSession spark, String method, Class<?> type)
      throws ReflectiveOperationException {
    for (Class<?> result : RESULTS) {
      try {
        return MethodHandles.lookup()
            .findVirtual(spark.getClass(), method, MethodType.methodType(result, type));
      } catch (NoSuchMethodException ignored) {
        // The method has one of the other return types.
      }
    }
    throw new NoSuchMethodException(method);
  }
}
