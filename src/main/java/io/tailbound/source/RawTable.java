package io.tailbound.source;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.storage.FileEntry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A table as it is stored, before any column has a meaning.
 *
 * @param name names the table in a message, with no credentials
 * @param format parquet, csv, xlsx, delta, table or dataset
 * @param files the files of a Parquet or CSV table; none for the other formats
 */
public record RawTable(String name, String format, List<RawColumn> columns, List<FileEntry> files) {
  /** Refuses columns that a problem file could not tell apart. */
  public RawTable {
    Map<String, RawColumn> seen = new HashMap<>();
    for (RawColumn column : columns) {
      RawColumn other = seen.put(Names.key(column.name()), column);
      if (other != null) {
        throw new InputException(
            "%s: columns %s and %s are both named %s, case and padding aside. Rename one."
                .formatted(
                    name, other.position() + 1, column.position() + 1, Names.quote(other.name())));
      }
    }
  }

  /** Whether the CSV parser reads it, which checks each cell and names its place. */
  public boolean isParsed() {
    return format.equals("csv") || format.equals("xlsx");
  }

  public List<String> names() {
    return columns.stream().map(RawColumn::name).toList();
  }

  /** Finds a column without regard to case or padding. */
  public Optional<RawColumn> find(String column) {
    int index = Names.of(names()).find(column);
    return index < 0 ? Optional.empty() : Optional.of(columns.get(index));
  }

  /** Finds the column that a setting, such as scenarios.weight, names. */
  public RawColumn require(String column, String setting) {
    return columns.get(
        Names.of(names()).require(column, "column", why -> refusal(setting + ": " + why)));
  }

  /** An error about this table. */
  public InputException refusal(String message) {
    return new InputException(name + ": " + message);
  }

  public InputException hasNoRows() {
    return refusal("it has no rows. Check the path, and any scenarios.where or scenarios.filter.");
  }
}
