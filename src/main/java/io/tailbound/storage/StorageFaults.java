package io.tailbound.storage;

import io.tailbound.input.Credentials;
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
      Pattern.compile("FileNotFound|NoSuchFile|FILE_NOT_EXIST|PATH_NOT_FOUND");
  public static final Pattern DENIED =
      Pattern.compile("AccessDenied|AccessControlException|Permission denied");
  private static final Pattern NO_DRIVER =
      Pattern.compile("UnsupportedFileSystem|No FileSystem for|ClassNotFound|NoClassDefFound");

  /** A chain of causes may be circular, so it is followed only this far. */
  private static final int MAX_CAUSES = 32;

  /** The most characters of another program's message that ours repeats. */
  private static final int MAX_DETAIL = 300;

  private StorageFaults() {}

  /** Says why a file could not be reached, and the way out. */
  public static String explain(Throwable failure) {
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
