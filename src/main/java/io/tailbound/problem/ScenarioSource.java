package io.tailbound.problem;

import io.tailbound.input.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@code scenarios} section of a problem file: where the table is, and how it is laid out.
 *
 * @param path a file, folder or glob, already resolved against the problem file's folder
 * @param table a catalog table; with no path either, the caller supplies the data
 * @param columns the columns that are lines; empty to take all that can be
 * @param named the names that the problem gives settings under {@code lines}; such a column is a
 *     line even if it looks like an identifier
 * @param where the columns that choose rows, each with the values that a row may have
 * @param sheet the sheet of a workbook that holds the table
 * @param decimal the decimal mark of a CSV file, "." or ",", where the file does not show it
 * @param encoding the character set of a CSV file, where the file does not show it
 */
public record ScenarioSource(
    @Nullable String path,
    @Nullable String table,
    @Nullable String weight,
    List<String> columns,
    List<String> exclude,
    List<String> named,
    @Nullable String filter,
    @Nullable String scratch,
    @Nullable LongLayout longLayout,
    @Nullable OrdLayout ord,
    @Nullable String decimal,
    @Nullable String encoding,
    Map<String, List<String>> where,
    @Nullable String sheet)
    implements Serializable {
  public ScenarioSource {
    columns = List.copyOf(columns);
    exclude = List.copyOf(exclude);
    named = List.copyOf(named);
    where = Collections.unmodifiableMap(new LinkedHashMap<>(where));
  }

  /** A table at a path, with every setting at its default. */
  public static ScenarioSource at(@Nullable String path) {
    return new ScenarioSource(
        path, null, null, List.of(), List.of(), List.of(), null, null, null, null, null, null,
        Map.of(), null);
  }

  /** The same settings for the table at another path. */
  public ScenarioSource withPath(String newPath) {
    return new ScenarioSource(
        newPath,
        null,
        weight,
        columns,
        exclude,
        named,
        filter,
        scratch,
        longLayout,
        ord,
        decimal,
        encoding,
        where,
        sheet);
  }

  /** The same settings for another sheet of a workbook. */
  public ScenarioSource withSheet(@Nullable String newSheet) {
    return new ScenarioSource(
        path,
        table,
        weight,
        columns,
        exclude,
        named,
        filter,
        scratch,
        longLayout,
        ord,
        decimal,
        encoding,
        where,
        newSheet);
  }

  /** The conditions on rows in words, for a result; null if all rows are read. */
  public @Nullable String describeRows() {
    List<String> parts = new ArrayList<>();
    where.forEach((column, values) -> parts.add(column + " in (" + Names.list(values) + ")"));
    if (filter != null) {
      parts.add(parts.isEmpty() ? filter : "(" + filter + ")");
    }
    return parts.isEmpty() ? null : String.join(" and ", parts);
  }

  /**
   * Rows that add up to scenarios, such as one for each event and line.
   *
   * @param event the columns that tell one occurrence from another within a scenario
   * @param line the column of lines, or {@link #FILE}; null where each line has its own column
   * @param value the columns that add up to a row's value, with their factors; none without a line
   * @param count the number of scenarios, including those that have no row
   */
  public record LongLayout(
      List<String> scenario,
      List<String> event,
      @Nullable String line,
      Map<String, Double> value,
      @Nullable Long count)
      implements Serializable {

    /** As {@code line}, it names each row's line after the file that holds the row. */
    public static final String FILE = "_file";

    public LongLayout {
      scenario = List.copyOf(scenario);
      event = List.copyOf(event);
      value = Collections.unmodifiableMap(new LinkedHashMap<>(value));
    }
  }

  /** An Oasis sample period loss table. A count may be absent where the files tell it. */
  public record OrdLayout(@Nullable Long periods, @Nullable Integer samples)
      implements Serializable {}
}
