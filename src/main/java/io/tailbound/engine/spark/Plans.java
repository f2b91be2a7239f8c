package io.tailbound.engine.spark;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.source.FileSet;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.PassingFault;
import io.tailbound.storage.Storage;
import io.tailbound.storage.StorageFaults;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;

/** Builds Spark plans from what users name, and turns Spark's objections into bad input. */
final class Plans {
  /** Reader options that override a session, or a caller, that would skip unreadable files. */
  static final Map<String, String> STRICT =
      Map.of(
          "ignoreCorruptFiles", "false",
          "ignoreMissingFiles", "false",
          "parquet.page.verify-checksum.enabled", "true");

  /** Spark lists Parquet's summary files with the parts, though it reads no row from them. */
  private static final String SUMMARY_FILE = ".*/_(common_)?metadata[^/]*";

  private static final Pattern DECIMAL_FOLDER = Pattern.compile("/(([^/=]+)=(\\d+\\.\\d+))(?=/)");

  private static final int MAX_DETAIL = 400;

  private Plans() {}

  /** A column by its exact name, in which a dot or a backtick means nothing. */
  static Column column(String name) {
    return functions.col(quoted(name));
  }

  static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /** Has Spark read just these files, with the columns of their partition folders. */
  static Dataset<Row> load(FileSet files, DataFrameReader reader, String complaint) {
    files.baseFolder().ifPresent(folder -> reader.option("basePath", folder));
    String[] roots =
        files.roots().stream().map(root -> Storage.literal(root.location())).toArray(String[]::new);
    Dataset<Row> data = analysed(files.name(), complaint, () -> reader.options(STRICT).load(roots));
    requireSameFiles(files, data);
    requireDistinctFolders(files, data);
    return data;
  }

  /**
   * Spark lists the folders again, and would take the parts of a write that began after our check.
   * It names no file for a source of its second API, and a stream's log leaves some out.
   */
  private static void requireSameFiles(FileSet files, Dataset<Row> data) {
    if (Sessions.isConnect(data.sparkSession()) || files.isStreamOutput()) {
      return;
    }
    long found = Stream.of(data.inputFiles()).filter(file -> !file.matches(SUMMARY_FILE)).count();
    if (found != 0 && found != files.files().size()) {
      throw new InputException(
          "%s: it had %d files when it was checked, and Spark then found %d. Leave it unchanged during a run."
              .formatted(files.name(), files.files().size(), found));
    }
  }

  /** Spark takes the folders contract=1.1 and contract=1.10 for one number. */
  private static void requireDistinctFolders(FileSet files, Dataset<Row> data) {
    Map<String, String> spellings = new HashMap<>();
    for (FileEntry file : files.files()) {
      Matcher folder = DECIMAL_FOLDER.matcher(file.location());
      while (folder.find()) {
        String column = folder.group(2);
        String key = column + "=" + Double.parseDouble(folder.group(3));
        String first = spellings.computeIfAbsent(key, number -> folder.group(1));
        if (!first.equals(folder.group(1)) && isNumeric(data, FileSet.unescaped(column))) {
          throw new InputException(
              "%s: Spark reads the folders %s and %s as one number. Rename one."
                  .formatted(files.name(), first, folder.group(1)));
        }
      }
    }
  }

  private static boolean isNumeric(Dataset<Row> data, String column) {
    return Stream.of(data.schema().fields())
        .anyMatch(field -> field.name().equals(column) && field.dataType() instanceof NumericType);
  }

  /** The first rows as lists of plain Java values, which compare equal if their contents do. */
  static List<List<@Nullable Object>> firstRows(Dataset<Row> data, int most) {
    return data.takeAsList(most).stream().map(Plans::cells).toList();
  }

  private static List<@Nullable Object> cells(Row row) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (int i = 0; i < row.length(); i++) {
      Object cell = row.get(i) instanceof scala.collection.Seq ? row.getList(i) : row.get(i);
      cells.add(cell instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : cell);
    }
    return cells;
  }

  /** Applies {@code scenarios.filter}, if it is set. */
  static Dataset<Row> filter(String table, Dataset<Row> data, @Nullable String filter) {
    return filter == null
        ? data
        : analysed(table, "scenarios.filter is not a condition on it", () -> data.filter(filter));
  }

  /** Runs an action on a table, and blames its filter if SQL fails on a value, as in a / 0. */
  static <T> T filtered(String table, @Nullable String filter, Supplier<T> action) {
    try {
      return action.get();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      for (Throwable cause : StorageFaults.chain(e)) {
        if (filter != null && cause instanceof SparkThrowable sql && isAboutData(sql)) {
          throw new InputException(
              "%s: scenarios.filter fails on a row. %s".formatted(table, detail(cause)));
        }
      }
      // Spark repeats a URI as it was typed, and a caller may print what we throw.
      String text = StorageFaults.text(e);
      boolean ours = e instanceof InputException || e instanceof PassingFault;
      if (!ours && !Credentials.hide(text).equals(text)) {
        throw new IllegalStateException(Credentials.hide(text));
      }
      throw e;
    }
  }

  /** In the SQL standard, a state that starts with 22 is a data exception, such as a bad cast. */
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
      for (Throwable cause : StorageFaults.chain(e)) {
        if ((cause instanceof AnalysisException || isAboutFiles(cause))
            && !StorageFaults.mayPass(e)) {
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
