package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code scenarios} section of a problem file: where the table is, and how it is laid out.
 *
 * @param path a file, folder or glob, already resolved against the problem file's folder
 * @param table a catalog table; with no path either, the caller supplies the data
 * @param columns the columns that are lines; empty to take all that can be
 * @param named the names that the problem gives settings under {@code lines}; such a column is a
 *     line even if it looks like an identifier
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
    @Nullable String encoding)
    implements Serializable {
  public ScenarioSource {
    columns = List.copyOf(columns);
    exclude = List.copyOf(exclude);
    named = List.copyOf(named);
  }

  /** A table at a path, with every setting at its default. */
  public static ScenarioSource at(@Nullable String path) {
    return new ScenarioSource(
        path, null, null, List.of(), List.of(), List.of(), null, null, null, null, null, null);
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
        encoding);
  }

  /**
   * One row per scenario, line and event.
   *
   * @param count the number of scenarios, including those that have no row
   */
  public record LongLayout(List<String> scenario, String line, String value, @Nullable Long count)
      implements Serializable {
    public LongLayout {
      scenario = List.copyOf(scenario);
    }
  }

  /** An Oasis sample period loss table. A count may be absent where the files tell it. */
  public record OrdLayout(@Nullable Long periods, @Nullable Integer samples)
      implements Serializable {}
}
