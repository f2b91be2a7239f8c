package io.tailbound.storage;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads a file system's chain of exceptions by their text, since each connector has its own types.
 */
public final class StorageFaults {
  public static final Pattern MISSING =
      Pattern.compile(
          "FileNotFound|NoSuchFile|FILE_NOT_EXIST|PATH_NOT_FOUND|UnknownStoreException|"
              + status("404"));
  public static final Pattern DENIED =
      Pattern.compile(
          "AccessDenied|AccessControlException|Permission denied|NoAuthWithAWS|NoAwsCredentials|"
              + status("40[13]"));

  /**
   * Timeouts, throttling, a server's errors and broken connections, as Java, HDFS, a mounted store
   * and the connectors for S3, Azure and Google word them.
   */
  private static final Pattern PASSING =
      Pattern.compile(
          "(?:Timeout\\w*|Socket|Connect|NoRouteToHost|UnknownHost|NoHttpResponse|ConnectionClosed"
              + "|HttpChannelEOF|AWSNoResponse|Throttled|AWSStatus500|BlockMissing|SafeMode|Standby"
              + "|Retriable|SSL|SSLProtocol)Exception|storage\\.PassingFault"
              + "|Unable to execute HTTP request|Premature (?:end of (?:Content|chunk)|EOF)"
              + "|Connection reset|Broken pipe|RequestTimeout|The server is busy"
              + "|Input/output error|Stale file handle|Transport endpoint is not connected"
              + "|No space left|Too many open files|"
              + status("408|429|50[0234]"));

  private static final Pattern NO_DRIVER =
      Pattern.compile("UnsupportedFileSystem|No FileSystem for|ClassNotFound|NoClassDefFound");

  /** A chain of causes may be circular, so it is followed only this far. */
  private static final int MAX_CAUSES = 32;

  /** The most characters of another program's message that ours repeats. */
  private static final int MAX_DETAIL = 300;

  private StorageFaults() {}

  /** Matches an HTTP status where a connector reports one, and not in a file's name. */
  private static String status(String codes) {
    return "(?:(?i:status code): |Operation failed: \"[^\"\\n]*\", |ResponseException: )(?:%s)\\b"
        .formatted(codes);
  }

  /** Whether the store, and not what was asked of it, is to blame, so that a retry may succeed. */
  public static boolean mayPass(Throwable failure) {
    // Our own refusals quote cells, which may hold any text. Only their causes are judged.
    String text =
        text(failure)
            .lines()
            .filter(line -> !line.contains(InputException.class.getName()))
            .collect(Collectors.joining("\n"));
    return PASSING.matcher(text).find() && !DENIED.matcher(text).find();
  }

  /** Says why a file could not be reached, and the way out. */
  public static String explain(Throwable failure) {
    String text = text(failure);
    if (DENIED.matcher(text).find()) {
      return "permission is denied. Check the rights and credentials that Spark runs with.";
    }
    if (text.contains("UnsupportedOperationException: getSubject")) {
      return "this Hadoop cannot run on Java %s. Use Java 17 or 21 for a URI."
          .formatted(Runtime.version().feature());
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

  /** The first line of the innermost message. */
  public static String detail(Throwable failure) {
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
  public static String text(Throwable failure) {
    return chain(failure).stream()
        .flatMap(cause -> cause.toString().lines())
        .filter(line -> !line.startsWith("\tat "))
        .collect(Collectors.joining("\n"));
  }

  /** The failure, its cause, the cause of that, and so on. */
  public static List<Throwable> chain(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .toList();
  }
}
