package io.tailbound.engine.local;

import io.tailbound.table.Batch;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/** Writes batches into one local Parquet file, through parquet-java. */
final class PartWriter {
  /** Each thread holds a row group until it is full. Together they take at most a quarter heap. */
  private static final long ROW_GROUP_BYTES =
      Math.min(
          ParquetWriter.DEFAULT_BLOCK_SIZE, Runtime.getRuntime().maxMemory() / 4 / Threads.COUNT);

  private final Stream stream;
  private final ParquetWriter<ScenarioFields.Position> writer;

  PartWriter(Path file, MessageType schema, Map<String, String> metadata) throws IOException {
    // This loads Hadoop and its log, which is slow and may fail, so no file is open yet.
    Configuration settings = new Configuration(false);
    stream = new Stream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW));
    writer = open(stream, new ScenarioFields(schema, metadata), settings);
  }

  /** A writer of rows of any type, with the settings of every table that is written here. */
  static <T> ParquetWriter<T> open(Stream stream, WriteSupport<T> fields, Configuration settings)
      throws IOException {
    return new Builder<>(stream, fields)
        .withConf(settings)
        .withCompressionCodec(CompressionCodecName.SNAPPY)
        .withRowGroupSize(ROW_GROUP_BYTES)
        .withPageWriteChecksumEnabled(true)
        .build();
  }

  void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      writer.write(new ScenarioFields.Position(batch, row));
    }
  }

  void finish() throws IOException {
    writer.close();
  }

  /** Closes a file that will be deleted, and does not write what is pending. */
  void abandon() {
    try {
      stream.close();
    } catch (IOException ignored) {
      // The failure that ended the writing is the one to report.
    }
  }

  private static final class Builder<T> extends ParquetWriter.Builder<T, Builder<T>> {
    private final WriteSupport<T> fields;

    Builder(OutputFile file, WriteSupport<T> fields) {
      super(file);
      this.fields = fields;
    }

    @Override
    protected Builder<T> self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other form of this method.
    protected WriteSupport<T> getWriteSupport(Configuration configuration) {
      return fields;
    }
  }

  /** An open file as the library wants it. Spark 3.5's Parquet opens files only through Hadoop. */
  static final class Stream extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Stream(OutputStream file) {
      out = new BufferedOutputStream(file, 1 << 16);
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      out.write(bytes, from, length);
      position += length;
    }

    @Override
    public void flush() throws IOException {
      out.flush();
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
