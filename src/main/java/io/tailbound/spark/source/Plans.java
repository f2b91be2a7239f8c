package io.tailbound.spark.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.spark.Failures;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Builds Spark plans from what users name, and turns Spark's objections into bad input. */
public final class Plans {
  /** Reader options that override a session, or a caller, that would skip unreadable files. */
  public static final Map<String, String> STRICT =
      Map.of(
          "ignoreCorruptFiles", "false",
          "ignoreMissingFiles", "false",
          "parquet.page.verify-checksum.enabled", "true");

  private static final int MAX_DETAIL = 400;

  private Plans() {}

  /** A column by its exact name, in which a dot or a backtick means nothing. */
  public static Column column(String name) {
    return functions.col(quoted(name));
  }

  static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /** Applies {@code scenarios.filter}, if it is set. */
  static Dataset<Row> filter(String table, Dataset<Row> data, @Nullable String filter) {
    return filter == null
        ? data
        : analysed(table, "scenarios.filter is not a condition on it", () -> data.filter(filter));
  }

  /** Runs an action on a table, and blames its filter if SQL fails on a value, as in a / 0. */
  public static <T> T filtered(String table, @Nullable String filter, Supplier<T> action) {
    try {
      return action.get();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      for (Throwable cause = e; filter != null && cause != null; cause = cause.getCause()) {
        if (cause instanceof SparkThrowable sql && isAboutData(sql)) {
          throw new InputException(
              "%s: scenarios.filter fails on a row. %s".formatted(table, detail(cause)));
        }
      }
      throw e;
    }
  }

  /** Class 22 of the SQL standard is the data exceptions. */
  private static boolean isAboutData(SparkThrowable failure) {
    return String.valueOf(failure.getSqlState()).startsWith("22");
  }

  /** Builds a plan and has Spark check it now, which a Connect session would put off. */
  static Dataset<Row> analysed(String table, String complaint, Supplier<Dataset<Row>> plan) {
    try {
      return Failures.reading(
          table,
          () -> {
            Dataset<Row> data = plan.get();
            data.schema();
            return data;
          });
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof AnalysisException || isAboutFiles(cause)) {
          throw new InputException("%s: %s. %s".formatted(table, complaint, detail(cause)));
        }
      }
      throw e;
    }
  }

  private static boolean isAboutFiles(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    return message.contains("CANNOT_MERGE_") || message.contains("Conflicting ");
  }

  private static String detail(Throwable failure) {
    String message = Credentials.hide(String.valueOf(failure.getMessage()).strip());
    String line = message.lines().findFirst().orElse("").replaceFirst(" SQLSTATE.*|;.*", "");
    return line.length() > MAX_DETAIL ? line.substring(0, MAX_DETAIL) + "..." : line;
  }
}
