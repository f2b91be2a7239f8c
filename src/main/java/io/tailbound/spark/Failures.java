package io.tailbound.spark;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Tells bad input from a fault of the cluster, in the chains of exceptions that Spark throws. It
 * goes by their text, since the types differ between versions and do not survive Spark Connect.
 */
public final class Failures {
  private static final int MAX_CAUSES = 32;
  private static final int MAX_DETAIL = 300;

  private static final Pattern OUR_OWN =
      Pattern.compile(Pattern.quote(InputException.class.getName()) + ": ([^\\n]+)");

  /** Another try may succeed after these, so the file is not to blame. */
  private static final Pattern PASSING =
      Pattern.compile(
          "OutOfMemoryError|TaskKilledException|ExecutorLostFailure|FetchFailed|Interrupted\\w*Exception"
              + "|ClosedByInterrupt|java\\.net\\.(?!URI)|javax\\.net\\.|Timeout\\w*Exception|Throttled"
              + "|BlockMissingException|SdkClientException|AWS\\w+Exception|No space left"
              + "|Too many open files|NoClassDefFoundError|UnsatisfiedLinkError");

  private static final Pattern FILE =
      Pattern.compile(
          "(?m)(?:error while reading file|cannot be converted in file|read footer for file:?"
              + "|read Parquet file footer:?|Path does not exist:) (?:\\w+\\{path=)?"
              + "(\\S.*?)(?:[.;] |\\.?$)");
  private static final Pattern MISSING_FILE = Pattern.compile("File (\\S.*?) does not exist");
  private static final Pattern NOT_PARQUET =
      Pattern.compile("Exception: (\\S+) is not a Parquet file");

  private static final Pattern MISSING =
      Pattern.compile("FileNotFound|NoSuchFile|FILE_NOT_EXIST|PATH_NOT_FOUND");
  private static final Pattern DENIED =
      Pattern.compile("AccessDenied|AccessControlException|Permission denied");
  private static final Pattern NO_DRIVER =
      Pattern.compile("UnsupportedFileSystem|No FileSystem for|ClassNotFound|NoClassDefFound");
  private static final Pattern OTHER_TYPE =
      Pattern.compile("SchemaColumnConvertNotSupported|cannot be converted in file|TYPE_MISMATCH");

  private Failures() {}

  /** Runs a Spark action on a table. Throws an InputException if its files are to blame. */
  public static <T> T reading(String table, Supplier<T> action) {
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
    for (Throwable cause : chain(failure)) {
      if (cause instanceof InputException refusal) {
        return Optional.of(refusal);
      }
    }
    String text = text(failure);
    Optional<String> message = group(OUR_OWN, text);
    if (message.isEmpty() && !PASSING.matcher(text).find()) {
      message =
          group(FILE, text)
              .or(() -> group(MISSING_FILE, text))
              .or(() -> group(NOT_PARQUET, text))
              .map(file -> "Cannot read %s, of %s: %s".formatted(file, table, blame(failure)));
    }
    return message.map(Credentials::hide).map(InputException::new);
  }

  /** Says why a file could not be reached, and the way out. */
  static String explain(Throwable failure) {
    String text = text(failure);
    if (DENIED.matcher(text).find()) {
      return "permission is denied. Check the rights and credentials that Spark runs with.";
    }
    if (NO_DRIVER.matcher(text).find()) {
      return "Spark has no connector for this kind of URI (%s). Check the scheme, or add the"
              .formatted(detail(failure))
          + " connector's jar, such as hadoop-aws for s3a.";
    }
    if (text.contains("FileAlreadyExists") || text.contains("Not a directory")) {
      return "a file is in the way (%s). Choose another path.".formatted(detail(failure));
    }
    if (MISSING.matcher(text).find()) {
      return "it does not exist, or cannot be made. Check the path.";
    }
    return detail(failure) + ". Check the path, and that Spark can reach it.";
  }

  private static String blame(Throwable failure) {
    String text = text(failure);
    if (DENIED.matcher(text).find()) {
      return explain(failure);
    }
    if (MISSING.matcher(text).find()) {
      return "it does not exist. Leave the table unchanged during a run, and keep it where every"
          + " executor can read it.";
    }
    if (OTHER_TYPE.matcher(text).find()) {
      return "a column's type differs from that in the other files (%s). Write them all alike."
          .formatted(detail(failure));
    }
    if (text.contains("Unsupported encoding")) {
      return "Spark cannot decode it in batches (%s). Set spark.sql.parquet.enableVectorizedReader to false."
          .formatted(detail(failure));
    }
    if (text.contains("BadConfigurationException") && text.contains("Codec")) {
      return "Spark lacks its compression (%s). Write it with snappy, zstd or gzip."
          .formatted(detail(failure));
    }
    if (text.contains("NullPointerException") && text.contains("footer")) {
      return "it has a Parquet type that this Spark does not know, such as float16, or is corrupt."
          + " Write it again, with floats or doubles.";
    }
    return "it is corrupt, cut short or of another format (%s). Write it again, or move it away."
        .formatted(detail(failure));
  }

  /** The first line of the innermost message. */
  private static String detail(Throwable failure) {
    List<Throwable> chain = chain(failure);
    Throwable root = chain.get(chain.size() - 1);
    String message = root.getMessage() == null ? "" : root.getMessage().strip();
    String line =
        Credentials.hide(message.lines().findFirst().orElse(root.getClass().getSimpleName()));
    return line.length() > MAX_DETAIL
        ? line.substring(0, MAX_DETAIL) + "..."
        : line.replaceFirst("\\.$", "");
  }

  /** The chain's types and messages, less the stack frames that Spark pastes into them. */
  private static String text(Throwable failure) {
    return chain(failure).stream()
        .flatMap(cause -> cause.toString().lines())
        .filter(line -> !line.startsWith("\tat "))
        .collect(Collectors.joining("\n"));
  }

  static List<Throwable> chain(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable cause = failure;
        cause != null && chain.size() < MAX_CAUSES;
        cause = cause.getCause()) {
      chain.add(cause);
    }
    return chain;
  }

  private static Optional<String> group(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    return match.find() ? Optional.of(match.group(1)) : Optional.empty();
  }
}
