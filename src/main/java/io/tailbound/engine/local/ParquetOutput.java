package io.tailbound.engine.local;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.tailbound.input.InputException;
import io.tailbound.layout.WideSchema;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;
import io.tailbound.storage.StorageFaults;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Writes scenarios into a local folder as Spark would, with a Parquet file a partition. */
public final class ParquetOutput {
  private final MessageType schema;
  private final Map<String, String> metadata;

  /**
   * Describes the files.
   *
   * @param columns the name and Spark's metadata of each line, then of any weight and any period
   * @param asFloat whether to round the values to 32 bits
   */
  public ParquetOutput(Map<String, JsonObject> columns, boolean hasPeriods, boolean asFloat) {
    this(columns, hasPeriods, asFloat, 0, false);
  }

  /** The files of the sparse form, whose first two columns are arrays of lines and of values. */
  static ParquetOutput sparse(Map<String, JsonObject> columns, WideSchema table) {
    return new ParquetOutput(columns, table.hasPeriods(), false, 2, table.events() != null);
  }

  private ParquetOutput(
      Map<String, JsonObject> columns,
      boolean hasPeriods,
      boolean asFloat,
      int arrays,
      boolean hasEvents) {
    int numbers = columns.size() - (hasEvents ? 1 : 0);
    List<Type> types = new ArrayList<>();
    JsonArray fields = new JsonArray();
    for (Map.Entry<String, JsonObject> column : columns.entrySet()) {
      if (types.size() < arrays) {
        boolean ofLines = types.isEmpty();
        types.add(
            Types.requiredList()
                .requiredElement(ofLines ? PrimitiveTypeName.INT32 : PrimitiveTypeName.DOUBLE)
                .named(column.getKey()));
        fields.add(sparkArray(column.getKey(), ofLines ? "integer" : "double", column.getValue()));
        continue;
      }
      if (types.size() == numbers) {
        types.add(Types.required(PrimitiveTypeName.BINARY).named(column.getKey()));
        fields.add(sparkField(column.getKey(), "binary", column.getValue()));
        continue;
      }
      boolean period = hasPeriods && types.size() == numbers - 1;
      PrimitiveTypeName number = asFloat ? PrimitiveTypeName.FLOAT : PrimitiveTypeName.DOUBLE;
      PrimitiveTypeName type = period ? PrimitiveTypeName.INT64 : number;
      types.add(new PrimitiveType(Type.Repetition.REQUIRED, type, column.getKey()));
      fields.add(
          sparkField(
              column.getKey(),
              period ? "long" : type.name().toLowerCase(Locale.ROOT),
              column.getValue()));
    }
    schema = new MessageType("scenarios", types);
    metadata = sparkSchema(fields);
  }

  /** A column that has no empty cell, as Spark's schema describes it. */
  static JsonObject sparkField(String name, String type, JsonObject metadata) {
    JsonObject field = new JsonObject();
    field.addProperty("name", name);
    field.addProperty("type", type);
    field.addProperty("nullable", false);
    field.add("metadata", metadata);
    return field;
  }

  private static JsonObject sparkArray(String name, String element, JsonObject metadata) {
    JsonObject type = new JsonObject();
    type.addProperty("type", "array");
    type.addProperty("elementType", element);
    type.addProperty("containsNull", false);
    JsonObject field = sparkField(name, "array", metadata);
    field.add("type", type);
    return field;
  }

  /** The footer's metadata for such columns. */
  static Map<String, String> sparkSchema(JsonArray fields) {
    JsonObject struct = new JsonObject();
    struct.addProperty("type", "struct");
    struct.add("fields", fields);
    return Map.of(ParquetFooter.SPARK_SCHEMA, struct.toString());
  }

  /** Writes the rows of a table, given as the function that runs a scan of it on local threads. */
  public void write(ParquetFolder folder, Consumer<Scan<Boolean>> table) {
    fill(
        folder,
        parts -> {
          Writing scan = new Writing(parts);
          try {
            table.accept(scan);
          } finally {
            scan.unfinished.forEach(PartWriter::abandon);
          }
        });
  }

  /** Has the parts written into a new folder, and marks it as complete. */
  static void fill(ParquetFolder folder, Consumer<Path> writeParts) {
    folder.write(
        location -> {
          Path parts = Storage.localPath(location);
          try {
            Files.createDirectories(parts);
            writeParts.accept(parts);
            Files.createFile(parts.resolve("_SUCCESS"));
          } catch (IOException e) {
            throw refusal(parts, e);
          }
        });
  }

  static Path part(Path folder, int partition) {
    return folder.resolve(String.format(Locale.ROOT, "part-%05d.parquet", partition));
  }

  static InputException refusal(Path file, IOException cause) {
    Threads.stopIfInterrupted();
    return new InputException("Cannot write %s: %s".formatted(file, StorageFaults.explain(cause)));
  }

  private final class Writing implements Scan<Boolean> {
    private static final long serialVersionUID = 1L;

    private final Path folder;
    private final Set<PartWriter> unfinished = ConcurrentHashMap.newKeySet();

    Writing(Path folder) {
      this.folder = folder;
    }

    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<Boolean> start(int partition, int partitions) {
      Path file = part(folder, partition);
      try {
        PartWriter writer = new PartWriter(file, schema, metadata);
        unfinished.add(writer);
        return filling(file, writer);
      } catch (IOException e) {
        throw refusal(file, e);
      }
    }

    private Accumulator<Boolean> filling(Path file, PartWriter writer) {
      return new Accumulator<>() {
        @Override
        public boolean add(Batch batch) {
          try {
            writer.write(batch);
            return true;
          } catch (IOException e) {
            throw refusal(file, e);
          }
        }

        @Override
        public Boolean finish() {
          try {
            writer.finish();
            return unfinished.remove(writer);
          } catch (IOException e) {
            throw refusal(file, e);
          }
        }
      };
    }
  }
}
