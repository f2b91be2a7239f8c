package io.tailbound.engine;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the combinations of cells that rows have in some columns of a {@link RowBlock}. With one
 * column these are its own codes, so an empty cell has {@link CodedColumn#EMPTY}.
 */
final class JointCodes {
  private final List<CodedColumn> columns;

  /** For each column after the first, the codes of its pairs with the columns before it. */
  private List<LongCodes> pairs;

  JointCodes(List<CodedColumn> columns) {
    this.columns = columns;
    pairs = newPairs(columns);
  }

  private static List<LongCodes> newPairs(List<CodedColumn> columns) {
    return columns.stream().skip(1).map(column -> new LongCodes()).toList();
  }

  /** Starts the numbering again, and that of the columns. */
  void forget() {
    columns.forEach(CodedColumn::forget);
    pairs = newPairs(columns);
  }

  /** All codes are below this. */
  int size() {
    if (pairs.isEmpty()) {
      return columns.isEmpty() ? 1 : columns.get(0).size();
    }
    return pairs.get(pairs.size() - 1).size();
  }

  /** Writes the code of each of the block's first rows. */
  void encode(int[] codes, int rows) {
    if (columns.isEmpty()) {
      Arrays.fill(codes, 0);
      return;
    }
    System.arraycopy(columns.get(0).codes, 0, codes, 0, rows);
    for (int column = 1; column < columns.size(); column++) {
      pairs.get(column - 1).pair(codes, columns.get(column).codes, rows);
    }
  }

  List<@Nullable Object> cells(int code) {
    @Nullable Object[] cells = new Object[columns.size()];
    int earlier = code;
    for (int column = cells.length - 1; column > 0; column--) {
      long pair = pairs.get(column - 1).value(earlier);
      cells[column] = columns.get(column).cell((int) pair);
      earlier = (int) (pair >> Integer.SIZE);
    }
    if (cells.length > 0) {
      cells[0] = columns.get(0).cell(earlier);
    }
    return Arrays.asList(cells);
  }
}
