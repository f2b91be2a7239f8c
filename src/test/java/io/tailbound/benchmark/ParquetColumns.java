package io.tailbound.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.xerial.snappy.Snappy;

/**
 * Writes one Parquet file a page at a time, several times faster than Spark does row by row. Its
 * pages are like Spark's for columns of many values: nullable, plain, Snappy, 20,000 rows each.
 */
@SuppressWarnings("deprecation") // The successors differ between Spark 3.5's Parquet and 4's.
final class ParquetColumns {
  private static final int PAGE_ROWS = 20_000;

  private final int rows;
  private final boolean floats;
  private final ByteBuffer[] columns;

  ParquetColumns(int rows, int lines, boolean floats) {
    this.rows = rows;
    this.floats = floats;
    columns = new ByteBuffer[lines];
    for (int line = 0; line < lines; line++) {
      columns[line] = ByteBuffer.allocate(rows * width()).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  private int width() {
    return floats ? Float.BYTES : Double.BYTES;
  }

  void add(double[] row) {
    for (int line = 0; line < row.length; line++) {
      if (floats) {
        columns[line].putFloat((float) row[line]);
      } else {
        columns[line].putDouble(row[line]);
      }
    }
  }

  void write(Path file) {
    Types.MessageTypeBuilder builder = Types.buildMessage();
    for (int line = 0; line < columns.length; line++) {
      PrimitiveTypeName type = floats ? PrimitiveTypeName.FLOAT : PrimitiveTypeName.DOUBLE;
      builder.optional(type).named(Law.lineName(line));
    }
    MessageType schema = builder.named("scenarios");
    try {
      HadoopOutputFile out =
          HadoopOutputFile.fromPath(
              new org.apache.hadoop.fs.Path(file.toUri()), new Configuration());
      ParquetFileWriter writer =
          new ParquetFileWriter(out, schema, ParquetFileWriter.Mode.OVERWRITE, 1 << 27, 0);
      writer.start();
      writer.startBlock(rows);
      for (int line = 0; line < columns.length; line++) {
        ColumnDescriptor column = schema.getColumns().get(line);
        writer.startColumn(column, rows, CompressionCodecName.SNAPPY);
        for (int from = 0; from < rows; from += PAGE_ROWS) {
          writePage(writer, column, columns[line], from, Math.min(PAGE_ROWS, rows - from));
        }
        writer.endColumn();
      }
      writer.endBlock();
      writer.end(Map.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void writePage(
      ParquetFileWriter writer, ColumnDescriptor column, ByteBuffer values, int from, int count)
      throws IOException {
    // The definition levels: their length, then one run of ones, since no value is null.
    BytesInput run =
        BytesInput.concat(
            BytesInput.fromUnsignedVarInt(count << 1), BytesInput.from(new byte[] {1}));
    BytesInput plain = BytesInput.from(values.array(), from * width(), count * width());
    byte[] page = BytesInput.concat(BytesInput.fromInt((int) run.size()), run, plain).toByteArray();
    Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
    for (int row = from; row < from + count; row++) {
      if (floats) {
        statistics.updateStats(values.getFloat(row * Float.BYTES));
      } else {
        statistics.updateStats(values.getDouble(row * Double.BYTES));
      }
    }
    BytesInput packed = BytesInput.from(Snappy.compress(page));
    writer.writeDataPage(
        count, page.length, packed, statistics, count, Encoding.RLE, Encoding.RLE, Encoding.PLAIN);
  }
}
