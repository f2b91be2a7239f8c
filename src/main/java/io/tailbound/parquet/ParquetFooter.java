package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;

/** What the footer of a Parquet file says. It is immutable, so threads and scans may share it. */
public final class ParquetFooter {
  /** The key under which Spark keeps its own schema, as JSON, with the names in a vector. */
  public static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

  /** "PAR1" and "PARE", read as little-endian integers. */
  private static final int MAGIC = 0x31524150;

  private static final int ENCRYPTED_MAGIC = 0x45524150;

  /** The footer's length and the magic number end the file. */
  private static final int TAIL_BYTES = 8;

  private static final int READ_STEP = 1 << 18;

  private final long length;
  private final String version;
  private final Map<String, String> metadata = new HashMap<>();
  private final List<ParquetColumn> columns;
  private final List<Leaf> leaves;
  private final List<RowGroupExtent> rowGroups = new ArrayList<>();
  private final List<Chunk[]> chunks = new ArrayList<>();
  private long rows;

  private ParquetFooter(ParquetInput input, FileMetaData file, long footerStart)
      throws FormatException {
    length = input.length();
    version = input.version();
    if (file.isSetKey_value_metadata()) {
      for (KeyValue entry : file.key_value_metadata) {
        metadata.put(entry.key, entry.isSetValue() ? entry.value : "");
      }
    }
    boolean hasMllibVectors = metadata.getOrDefault(SPARK_SCHEMA, "").contains("VectorUDT");
    SchemaTree schema = new SchemaTree(file.schema, hasMllibVectors);
    columns = schema.columns();
    leaves = schema.leaves();
    for (RowGroup group : file.row_groups) {
      add(group, footerStart);
    }
    // Some writers leave the file's own count at 0.
    require(file.num_rows == rows || file.num_rows == 0, "the row groups do not add up");
  }

  /**
   * Reads and checks a file's footer.
   *
   * @throws io.tailbound.input.InputException if the file is not sound Parquet
   */
  public static ParquetFooter read(ParquetInput input) {
    try {
      long end = input.length() - TAIL_BYTES;
      require(end >= Integer.BYTES, "it is too short");
      ByteBuffer tail = ByteBuffer.allocate(TAIL_BYTES).order(ByteOrder.LITTLE_ENDIAN);
      input.readFully(end, tail);
      if (tail.getInt(Integer.BYTES) == ENCRYPTED_MAGIC) {
        throw ReadErrors.unsupported(input, "encryption");
      }
      require(tail.getInt(Integer.BYTES) == MAGIC, "it does not end as Parquet does");
      long start = end - tail.getInt(0);
      require(start >= Integer.BYTES && start < end, "the footer has an impossible length");
      FormatException.requireChecksums(input, start, input.length());
      FileMetaData file = new FileMetaData();
      ThriftReader.parse(file, input, new FileWindow(), start, end, READ_STEP);
      ParquetFooter footer = new ParquetFooter(input, file, start);
      ReadErrors.requireUnchanged(input);
      return footer;
    } catch (IOException e) {
      throw ReadErrors.of(input, e);
    }
  }

  /** The top-level columns, in order. */
  public List<ParquetColumn> columns() {
    return columns;
  }

  /** The writer's keys and values, such as {@code pandas} and {@link #SPARK_SCHEMA}. */
  public Map<String, String> metadata() {
    return Collections.unmodifiableMap(metadata);
  }

  /** The row groups, in order. Some may have no rows. */
  public List<RowGroupExtent> rowGroups() {
    return Collections.unmodifiableList(rowGroups);
  }

  public long rows() {
    return rows;
  }

  /** Whether a column is neither encrypted nor compressed in a way that this package lacks. */
  public boolean canRead(ParquetColumn column) {
    return chunks.stream()
        .flatMap(group -> column.leaves().stream().map(leaf -> group[leaf.index()]))
        .allMatch(chunk -> chunk.unsupportedFeature() == null);
  }

  /** Whether any column has a codec that takes far longer than a copy in memory. */
  public boolean isSlowToDecompress() {
    return chunks.stream()
        .flatMap(Arrays::stream)
        .map(Chunk::codec)
        .anyMatch(codec -> codec == CompressionCodec.GZIP || codec == CompressionCodec.ZSTD);
  }

  /** Refuses a file that is no longer the one that this footer was read from. */
  public void requireDescribes(ParquetInput input) {
    if (input.length() != length || !input.version().equals(version)) {
      throw ReadErrors.changed(input);
    }
  }

  @SuppressWarnings("ReferenceEquality") // an equal leaf of another file is the mistake to catch
  Chunk chunk(int rowGroup, Leaf leaf) {
    if (leaf.index() >= leaves.size() || leaves.get(leaf.index()) != leaf) {
      throw new IllegalArgumentException("Column " + leaf.path() + " is from another footer");
    }
    return chunks.get(rowGroup)[leaf.index()];
  }

  private void add(RowGroup group, long footerStart) throws FormatException {
    require(group.columns.size() == leaves.size(), "a row group does not match the schema");
    require(group.num_rows >= 0 && rows + group.num_rows >= 0, "a count of rows is negative");
    Chunk[] own = new Chunk[leaves.size()];
    long start = footerStart;
    long bytes = 0;
    for (int i = 0; i < own.length; i++) {
      own[i] = Chunk.of(group.columns.get(i), leaves.get(i), group.num_rows, footerStart);
      start = Math.min(start, own[i].start());
      bytes += own[i].end() - own[i].start();
    }
    chunks.add(own);
    rowGroups.add(new RowGroupExtent(rows, group.num_rows, start, bytes));
    rows += group.num_rows;
  }
}
