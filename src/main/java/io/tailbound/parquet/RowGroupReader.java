package io.tailbound.parquet;

import io.tailbound.parquet.ParquetColumn.Kind;
import java.util.List;

/**
 * Opens cursors on the columns of one row group, for one thread. Each cursor starts at the group's
 * first row and moves on its own. Threads divide a large group by each skipping to its own rows.
 *
 * <p>What was read can be trusted only once {@link #close} has found the file unchanged.
 */
public final class RowGroupReader implements AutoCloseable {
  private final ParquetInput input;
  private final ParquetFooter footer;
  private final int index;
  private final long rows;
  private final ReadBuffers buffers;
  private boolean closed;

  private RowGroupReader(ParquetInput input, ParquetFooter footer, int index, ReadBuffers buffers) {
    this.input = input;
    this.footer = footer;
    this.index = index;
    this.buffers = buffers;
    rows = footer.rowGroups().get(index).rows();
    buffers.acquire();
  }

  /**
   * Starts on a row group. The input stays the caller's to close.
   *
   * @throws io.tailbound.input.InputException if the file has changed since its footer was read
   */
  public static RowGroupReader open(
      ParquetInput input, ParquetFooter footer, int index, ReadBuffers buffers) {
    footer.requireDescribes(input);
    return new RowGroupReader(input, footer, index, buffers);
  }

  public long rows() {
    return rows;
  }

  /** A cursor on a column whose kind {@linkplain Kind#isNumber is a number}. */
  public DoubleCursor doubles(ParquetColumn column) {
    requireKind(column.kind().isNumber(), column, "doubles");
    return new DoubleCursor(pages(column.leaves().get(0)));
  }

  /** A cursor on a column that {@linkplain ParquetColumn#hasLongs has longs}. */
  public LongCursor longs(ParquetColumn column) {
    requireKind(column.hasLongs(), column, "longs");
    return new LongCursor(pages(column.leaves().get(0)));
  }

  /** A cursor on a column of text or bytes, which adds the values it meets to a dictionary. */
  public TextCursor text(ParquetColumn column, TextDictionary dictionary) {
    requireKind(column.kind() == Kind.TEXT || column.kind() == Kind.BINARY, column, "text");
    return new TextCursor(pages(column.leaves().get(0)), dictionary);
  }

  /** A cursor on a column of lists of numbers, or of MLlib vectors. */
  public VectorCursor vectors(ParquetColumn column) {
    requireKind(column.kind() == Kind.VECTOR, column, "vectors");
    List<Leaf> leaves = column.leaves();
    if (leaves.size() == 1) {
      return new ListCursor(pages(leaves.get(0)), rows);
    }
    return new MllibCursor(
        new DoubleCursor(pages(leaves.get(0))),
        new DoubleCursor(pages(leaves.get(1))),
        new ListCursor(pages(leaves.get(2)), rows),
        new ListCursor(pages(leaves.get(3)), rows));
  }

  /**
   * Ends the cursors, and frees the buffers for the next row group.
   *
   * @throws io.tailbound.input.InputException if the file has changed or gone
   */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      buffers.release();
      ReadErrors.requireUnchanged(input);
    }
  }

  void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The row group is closed");
    }
  }

  private PageDecoder pages(Leaf leaf) {
    requireOpen();
    Chunk chunk = footer.chunk(index, leaf);
    String feature = chunk.unsupportedFeature();
    if (feature != null) {
      throw ReadErrors.unsupported(input, feature);
    }
    return new PageDecoder(this, input, leaf, chunk, buffers);
  }

  private static void requireKind(boolean holds, ParquetColumn column, String form) {
    if (!holds) {
      throw new IllegalArgumentException("Column " + column + " cannot be read as " + form);
    }
  }
}
