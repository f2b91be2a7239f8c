package io.tailbound.engine.spark;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.storage.StorageFaults;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells bad input from a fault of the cluster, in the chains of exceptions that Spark throws. It
 * goes by their text, since the types differ between versions and do not survive Spark Connect.
 */
final class Failures {
  /** An InputException that was thrown in a task, and reaches the driver only as text. */
  private static final Pattern OUR_OWN =
      Pattern.compile(Pattern.quote(InputException.class.getName()) + ": ([^\\n]+)");

  /** Faults of the cluster or of its Spark, for which the file that was open is not to blame. */
  private static final Pattern OF_THE_CLUSTER =
      Pattern.compile(
          "OutOfMemoryError|TaskKilledException|ExecutorLostFailure|FetchFailed|Interrupted\\w*Exception"
              + "|ClosedByInterrupt|java\\.net\\.(?!URI)|javax\\.net\\.|SdkClientException"
              + "|\\bAWS\\w+Exception");

  private static final Pattern UNLINKED =
      Pattern.compile(
          "java\\.lang\\.(Linkage|NoSuch(Method|Field)|NoClassDefFound|AbstractMethod|IllegalAccess"
              + "|IncompatibleClassChange|Instantiation|Verify|UnsatisfiedLink|BootstrapMethod)Error");

  private static final Pattern FILE =
      Pattern.compile(
          "(?m)(?:error while reading file|cannot be converted in file|read footer for file:?"
              + "|read Parquet file footer:?|Path does not exist:) (?:\\w+\\{path=)?"
              + "(\\S.*?)(?:[.;] |\\.?$)");
  private static final Pattern MISSING_FILE = Pattern.compile("File (\\S.*?) does not exist");
  private static final Pattern NOT_PARQUET =
      Pattern.compile("Exception: (\\S+) is not a Parquet file");

  private static final Pattern OTHER_TYPE =
      Pattern.compile("SchemaColumnConvertNotSupported|cannot be converted in file|TYPE_MISMATCH");

  private Failures() {}

  /** Runs a Spark action on a table. Throws an InputException if its files are to blame. */
  static <T> T reading(String table, Supplier<T> action) {
    try {
      return action.get();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      Optional<InputException> refusal = badInput(table, e);
      if (refusal.isPresent()) {
        throw refusal.get();
      }
      throw e;
    }
  }

  /** The bad input behind a failure, if that is its cause. */
  static Optional<InputException> badInput(String table, Throwable failure) {
    if (StorageFaults.mayPass(failure)) {
      return Optional.empty();
    }
    for (Throwable cause : StorageFaults.chain(failure)) {
      if (cause instanceof InputException refusal) {
        return Optional.of(refusal);
      }
    }
    String text = StorageFaults.text(failure);
    Optional<String> message = group(OUR_OWN, text);
    boolean ofTheCluster = OF_THE_CLUSTER.matcher(text).find() || failedToLink(failure);
    if (message.isEmpty() && (!ofTheCluster || StorageFaults.DENIED.matcher(text).find())) {
      message =
          group(FILE, text)
              .or(() -> group(MISSING_FILE, text))
              .or(() -> group(NOT_PARQUET, text))
              .map(file -> "Cannot read %s, of %s: %s".formatted(file, table, blame(failure)));
    }
    return message.map(Credentials::hide).map(InputException::new);
  }

  /** Whether a class or a method was not as we compiled against, here or in a task. */
  static boolean failedToLink(Throwable failure) {
    return UNLINKED.matcher(StorageFaults.text(failure)).find();
  }

  private static String blame(Throwable failure) {
    String text = StorageFaults.text(failure);
    String detail = StorageFaults.detail(failure);
    if (StorageFaults.DENIED.matcher(text).find()) {
      return StorageFaults.explain(failure);
    }
    if (StorageFaults.MISSING.matcher(text).find()) {
      return "it does not exist. Leave the table unchanged during a run, and keep it where every"
          + " executor can read it.";
    }
    if (OTHER_TYPE.matcher(text).find()) {
      return "a column's type differs from that in the other files (%s). Write them all alike."
          .formatted(detail);
    }
    if (text.contains("Unsupported encoding")) {
      return "Spark cannot decode it in batches (%s). Set spark.sql.parquet.enableVectorizedReader to false."
          .formatted(detail);
    }
    if (text.contains("BadConfigurationException") && text.contains("Codec")) {
      return "Spark lacks its compression (%s). Write it with snappy, zstd or gzip."
          .formatted(detail);
    }
    if (text.contains("NullPointerException") && text.contains("footer")) {
      return "it has a Parquet type that this Spark does not know, such as float16, or is corrupt."
          + " Write it again, with floats or doubles.";
    }
    return "it is corrupt, cut short or of another format (%s). Write it again, or move it away."
        .formatted(detail);
  }

  private static Optional<String> group(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    return match.find() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
