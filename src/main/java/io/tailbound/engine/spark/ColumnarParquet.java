package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.ParquetRows;
import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.parquet.FormatException;
import io.tailbound.parquet.LocalInput;
import io.tailbound.parquet.ParquetColumn;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.parquet.ParquetInput;
import io.tailbound.parquet.ReadBuffers;
import io.tailbound.parquet.RowGroupExtent;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Reads the Parquet files of Spark's partitions with our own reader, which is the faster. Spark
 * still reads a file whose columns need converting, or whose footer ours cannot make out.
 *
 * <p>That choice rests on the file's content alone, never on a failure that may pass. So all the
 * splits of a file have the same reader, and each row group falls in exactly one of them.
 */
final class ColumnarParquet implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Spark's names of the types that Parquet's words spell differently. */
  private static final Map<String, String> STORED_AS =
      Map.of(
          "bigint", "int64",
          "int", "int32",
          "smallint", "integer(16,true)",
          "tinyint", "integer(8,true)");

  /** The executor is not ours, so it may take the memory back between tasks. */
  private static final ThreadLocal<SoftReference<ReadBuffers>> BUFFERS = new ThreadLocal<>();

  private final List<Wanted> columns;
  private final Broadcast<SerializableConfiguration> hadoop;

  /** Spark's own reading of a partition. It returns whether more rows are wanted. */
  interface Fallback {
    boolean read(Partition partition) throws BadCell;
  }

  /** A column, with its type in the words of {@link ParquetColumn#type}. */
  private record Wanted(String name, String type) implements Serializable {}

  private ColumnarParquet(List<Wanted> columns, Broadcast<SerializableConfiguration> hadoop) {
    this.columns = columns;
    this.hadoop = hadoop;
  }

  /** The reader of these columns of a relation; null unless they are just what its files store. */
  static @Nullable ColumnarParquet of(HadoopFsRelation relation, List<Attribute> columns) {
    // A subclass, such as Delta's, may hide rows or rename columns. Databricks grants access to
    // files inside its own reader.
    if (relation.fileFormat().getClass() != ParquetFileFormat.class
        || System.getenv("DATABRICKS_RUNTIME_VERSION") != null) {
      return null;
    }
    Set<String> stored = Set.copyOf(List.of(relation.dataSchema().fieldNames()));
    List<String> folders = List.of(relation.partitionSchema().fieldNames());
    List<Wanted> wanted = new ArrayList<>();
    for (Attribute column : columns) {
      if (!stored.contains(column.name())
          || folders.stream().anyMatch(column.name()::equalsIgnoreCase)
          || column.metadata().contains("parquet.field.id")) {
        return null;
      }
      String type = column.dataType().catalogString();
      wanted.add(new Wanted(column.name(), STORED_AS.getOrDefault(type, type)));
    }
    SparkSession spark = relation.sparkSession();
    Configuration settings = spark.sessionState().newHadoopConfWithOptions(relation.options());
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    return new ColumnarParquet(wanted, context.broadcast(new SerializableConfiguration(settings)));
  }

  /** Checks a partition's rows and sends them to the sink. Returns whether more are wanted. */
  boolean read(Partition partition, TaskContext task, BatchSink sink, Fallback bySpark)
      throws BadCell {
    if (!(partition instanceof FilePartition splits)) {
      return bySpark.read(partition);
    }
    for (PartitionedFile split : splits.files()) {
      long before = sink.rowsSent();
      Boolean more = read(split, sink);
      task.taskMetrics().inputMetrics().incRecordsRead(sink.rowsSent() - before);
      if (more == null) {
        more = bySpark.read(new FilePartition(splits.index(), new PartitionedFile[] {split}));
      }
      if (!more) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether more rows are wanted, or null if the file is left to Spark. */
  private @Nullable Boolean read(PartitionedFile split, BatchSink sink) throws BadCell {
    String file = split.urlEncodedPath();
    try (ParquetInput input = open(split.toPath(), hadoop.value().value())) {
      ParquetRows rows = input.length() == split.fileSize() ? rowsOf(input) : null;
      return rows == null ? null : send(rows, split, sink);
    } catch (BadCell cell) {
      throw cell.at(new BadCell.Place(file, 0, cell.place().row()));
    } catch (IOException e) {
      throw failure(file, e);
    } catch (InputException e) {
      throw e.getCause() instanceof IOException cause ? failure(file, cause) : e;
    }
  }

  /** Words a failure as Spark does, so that {@link Failures} tells a bad file from a bad moment. */
  static RuntimeException failure(String file, IOException cause) {
    return new IllegalStateException("Encountered error while reading file " + file, cause);
  }

  static ParquetInput open(Path path, Configuration hadoop) throws IOException {
    String name = Credentials.hide(path.toString());
    return "file".equals(path.toUri().getScheme())
        ? LocalInput.open(java.nio.file.Path.of(path.toUri().getPath()), name)
        : new HadoopInput(path, name, hadoop);
  }

  private @Nullable ParquetRows rowsOf(ParquetInput input) {
    ParquetFooter footer;
    try {
      footer = ParquetFooter.read(input);
    } catch (LinkageError vendorsParquet) {
      return null;
    } catch (InputException e) {
      if (e.getCause() == null || e.getCause() instanceof FormatException) {
        return null;
      }
      throw e;
    }
    // Spark matches names in any case, and has its own rules where two then clash.
    Map<String, ParquetColumn> stored = new HashMap<>();
    footer.columns().forEach(column -> stored.put(column.name().toLowerCase(Locale.ROOT), column));
    List<ParquetColumn> found = new ArrayList<>();
    for (Wanted wanted : columns) {
      ParquetColumn column = stored.get(wanted.name().toLowerCase(Locale.ROOT));
      if (column == null
          || !column.kind().isNumber()
          || !wanted.equals(new Wanted(column.name(), column.type()))
          || !footer.canRead(column)) {
        return null;
      }
      found.add(column);
    }
    return stored.size() < footer.columns().size() ? null : new ParquetRows(input, footer, found);
  }

  /** A row group belongs to the split that holds its middle, as it does in Spark. */
  private static boolean send(ParquetRows rows, PartitionedFile split, BatchSink sink)
      throws BadCell {
    ReadBuffers buffers = buffers();
    for (RowGroupExtent group : rows.footer().rowGroups()) {
      // Columns that share their pages could put the middle past the end, where no split is.
      long middle = Math.min(group.start() + group.bytes() / 2, rows.input().length() - 1);
      if (middle >= split.start()
          && middle < split.start() + split.length()
          && !rows.send(group.firstRow(), group.firstRow() + group.rows(), buffers, sink)) {
        return false;
      }
    }
    return true;
  }

  private static ReadBuffers buffers() {
    SoftReference<ReadBuffers> kept = BUFFERS.get();
    ReadBuffers buffers = kept == null ? null : kept.get();
    if (buffers == null) {
      buffers = new ReadBuffers();
      BUFFERS.set(new SoftReference<>(buffers));
    }
    return buffers;
  }
}
