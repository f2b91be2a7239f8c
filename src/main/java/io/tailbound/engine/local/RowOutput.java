package io.tailbound.engine.local;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.tailbound.storage.ParquetFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes rows of numbers and text, such as those of a long table, into a local folder. */
public final class RowOutput {
  private RowOutput() {}

  /** The type of a column's cells. Each is named as in Spark's schema. */
  public enum CellType {
    LONG,
    FLOAT,
    DOUBLE,
    STRING
  }

  /** A column that has no empty cell, with the metadata that Spark keeps beside it. */
  public record Heading(String name, CellType type, JsonObject metadata) {
    public Heading(String name, CellType type) {
      this(name, type, new JsonObject());
    }
  }

  /** Writes a Parquet file for each partition. A cell is a Number or a String. */
  public static void write(
      ParquetFolder folder,
      List<Heading> headings,
      int partitions,
      IntFunction<Iterator<List<Object>>> rows) {
    ParquetOutput.fill(
        folder,
        parts ->
            Threads.map(
                partitions,
                index -> writePart(ParquetOutput.part(parts, index), headings, rows.apply(index))));
  }

  private static Path writePart(Path file, List<Heading> headings, Iterator<List<Object>> rows) {
    try (PartWriter.Stream stream =
        new PartWriter.Stream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW))) {
      // After a failure only the stream is closed, so that the pending rows are not written.
      ParquetWriter<List<Object>> writer =
          PartWriter.open(stream, new RowCells(headings), new Configuration(false));
      while (rows.hasNext()) {
        Threads.stopIfInterrupted();
        writer.write(rows.next());
      }
      writer.close();
      return file;
    } catch (IOException e) {
      throw ParquetOutput.refusal(file, e);
    }
  }

  /** Passes a row's cells to the library. */
  private static final class RowCells extends WriteSupport<List<Object>> {
    private final List<Heading> headings;
    private @Nullable RecordConsumer consumer;

    RowCells(List<Heading> headings) {
      this.headings = headings;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other form of this method.
    public WriteContext init(Configuration configuration) {
      JsonArray fields = new JsonArray();
      headings.forEach(
          heading ->
              fields.add(
                  ParquetOutput.sparkField(
                      heading.name(),
                      heading.type().name().toLowerCase(Locale.ROOT),
                      heading.metadata())));
      return new WriteContext(
          new MessageType("rows", headings.stream().map(RowCells::stored).toList()),
          ParquetOutput.sparkSchema(fields));
    }

    private static Type stored(Heading heading) {
      return switch (heading.type()) {
        case LONG -> Types.required(PrimitiveTypeName.INT64).named(heading.name());
        case FLOAT -> Types.required(PrimitiveTypeName.FLOAT).named(heading.name());
        case DOUBLE -> Types.required(PrimitiveTypeName.DOUBLE).named(heading.name());
        case STRING ->
            Types.required(PrimitiveTypeName.BINARY)
                .as(LogicalTypeAnnotation.stringType())
                .named(heading.name());
      };
    }

    @Override
    public void prepareForWrite(RecordConsumer next) {
      consumer = next;
    }

    @Override
    public void write(List<Object> row) {
      RecordConsumer to = Objects.requireNonNull(consumer);
      to.startMessage();
      for (int field = 0; field < headings.size(); field++) {
        Heading heading = headings.get(field);
        Object cell = row.get(field);
        to.startField(heading.name(), field);
        switch (heading.type()) {
          case LONG -> to.addLong(((Number) cell).longValue());
          case FLOAT -> to.addFloat(((Number) cell).floatValue());
          case DOUBLE -> to.addDouble(((Number) cell).doubleValue());
          case STRING -> to.addBinary(Binary.fromString((String) cell));
        }
        to.endField(heading.name(), field);
      }
      to.endMessage();
    }
  }
}
