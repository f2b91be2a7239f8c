package io.tailbound.engine;

import io.tailbound.parquet.DoubleCursor;
import io.tailbound.parquet.ParquetColumn;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.parquet.ParquetInput;
import io.tailbound.parquet.ReadBuffers;
import io.tailbound.parquet.RowGroupReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;

/** Decodes row groups of Parquet files into one thread's {@link RowBlock}. */
public final class ParquetBlocks {
  private final Selection selection;
  private final List<CodedColumn> keys = new ArrayList<>();

  /** The stored columns that are read as codes, and their names: the keys, then the conditions. */
  private final List<ParquetKeys> coded = new ArrayList<>();

  private final List<String> codedNames = new ArrayList<>();
  private final ParquetKeys.FileNames files = new ParquetKeys.FileNames();
  private final List<CellRule> conditions = new ArrayList<>();
  private final RowBlock block;
  private final ReadBuffers buffers = new ReadBuffers();
  private final int[] kept = new int[RowBlock.ROWS];

  /**
   * What is read, by the names that the files give the columns.
   *
   * @param fileAt where the name of each row's file stands among the keys, or -1
   * @param where the cells that a row may have, in some columns
   */
  public record Selection(
      List<String> keys, int fileAt, List<String> numbers, Map<String, Set<String>> where)
      implements Serializable {}

  /** The footer is that of any of the table's files, which all have the same types. */
  public ParquetBlocks(Selection selection, ParquetFooter footer) {
    this.selection = selection;
    Map<String, ParquetColumn> stored = byName(footer);
    selection.keys().forEach(name -> keys.add(code(stored, name)));
    if (selection.fileAt() >= 0) {
      keys.add(selection.fileAt(), files);
    }
    selection
        .where()
        .forEach(
            (name, cells) ->
                conditions.add(
                    new CellRule(
                        code(stored, name),
                        cell -> cell != null && cells.contains(cell.toString()) ? 1 : 0)));
    block = new RowBlock(keys, selection.numbers().size());
  }

  /** Dates, decimals and the like are left to Spark, whose spelling of them names a line. */
  public static boolean readsAsKey(ParquetColumn column) {
    return switch (column.kind()) {
      case TEXT, FLOATING -> true;
      case INTEGER -> !column.type().equals("integer(64,false)");
      default -> false;
    };
  }

  public RowBlock block() {
    return block;
  }

  /**
   * Starts on a row group.
   *
   * @param stem the file's name, less its extensions
   */
  public Group open(ParquetInput input, ParquetFooter footer, int rowGroup, String stem) {
    files.enter(stem);
    return new Group(RowGroupReader.open(input, footer, rowGroup, buffers), byName(footer));
  }

  /** An open row group. Its rows can be trusted once closing it has found the file unchanged. */
  public final class Group implements AutoCloseable {
    private final RowGroupReader reader;
    private final List<IntConsumer> decoders = new ArrayList<>();
    private long left;

    private Group(RowGroupReader reader, Map<String, ParquetColumn> stored) {
      this.reader = reader;
      left = reader.rows();
      for (int i = 0; i < coded.size(); i++) {
        decoders.add(coded.get(i).open(reader, column(stored, codedNames.get(i))));
      }
      for (int i = 0; i < selection.numbers().size(); i++) {
        DoubleCursor cursor = reader.doubles(column(stored, selection.numbers().get(i)));
        double[] numbers = block.numbers(i);
        decoders.add(rows -> decode(cursor, numbers, rows));
      }
    }

    /**
     * Fills the block with those of the next rows that meet the conditions, unless none is left.
     */
    public boolean next() {
      if (left == 0) {
        return false;
      }
      int rows = (int) Math.min(left, RowBlock.ROWS);
      left -= rows;
      decoders.forEach(decoder -> decoder.accept(rows));
      if (selection.fileAt() >= 0) {
        files.fill();
      }
      block.setSize(rows);
      choose();
      return true;
    }

    @Override
    public void close() {
      reader.close();
    }
  }

  private static void decode(DoubleCursor cursor, double[] numbers, int rows) {
    if (cursor.read(numbers, 0, rows) > 0) {
      for (int row = 0; row < rows; row++) {
        numbers[row] = cursor.isNull(row) ? RowBlock.EMPTY : numbers[row];
      }
    }
  }

  private void choose() {
    if (conditions.isEmpty()) {
      return;
    }
    int count = 0;
    for (int row = 0; row < block.size(); row++) {
      int meetsAll = 1;
      for (int i = 0; i < conditions.size(); i++) {
        meetsAll &= conditions.get(i).at(row);
      }
      kept[count] = row;
      count += meetsAll;
    }
    block.keep(kept, count);
    conditions.forEach(CellRule::limitMemory);
  }

  private ParquetKeys code(Map<String, ParquetColumn> stored, String name) {
    ParquetKeys column = ParquetKeys.of(column(stored, name));
    coded.add(column);
    codedNames.add(name);
    return column;
  }

  private static ParquetColumn column(Map<String, ParquetColumn> stored, String name) {
    return Objects.requireNonNull(stored.get(name));
  }

  private static Map<String, ParquetColumn> byName(ParquetFooter footer) {
    Map<String, ParquetColumn> columns = new HashMap<>();
    footer.columns().forEach(column -> columns.put(column.name(), column));
    return columns;
  }
}
