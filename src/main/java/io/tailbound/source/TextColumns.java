package io.tailbound.source;

import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks the columns that a typed table, such as Parquet, stores as text, by their first rows. */
public final class TextColumns {
  /** How many rows the checks are given. */
  public static final int SAMPLED_ROWS = 1000;

  private TextColumns() {}

  /** Refuses to leave out columns for being text if the rows, one cell for each, hold numbers. */
  public static void requireNoNumbers(
      RawTable table, List<RawColumn> columns, List<List<@Nullable Object>> rows) {
    for (List<@Nullable Object> row : rows) {
      for (int i = 0; i < columns.size(); i++) {
        if (row.get(i) instanceof String cell && CellKinds.isAmount(cell)) {
          throw table.refusal(
              ("column %s is stored as text, but holds numbers such as %s. Name it under"
                      + " scenarios.columns or lines to read it as a line, or else list it under"
                      + " scenarios.exclude.")
                  .formatted(Names.quote(columns.get(i).name()), Names.quote(cell)));
        }
      }
    }
  }

  /**
   * Refuses text that is not a plain number. Each row holds the text and the number that the engine
   * makes of it, or null. Beyond these rows, the scan refuses such a cell as empty.
   */
  public static void requireNumbers(
      RawTable table, RawColumn column, List<List<@Nullable Object>> rows) {
    for (List<@Nullable Object> row : rows) {
      if (row.get(0) instanceof String cell && (row.get(1) == null || !Numbers.isNumber(cell))) {
        throw table.refusal(
            "column %s holds %s, which is not a plain number. Store the column as numbers."
                .formatted(Names.quote(column.name()), Names.quote(cell)));
      }
    }
  }
}
