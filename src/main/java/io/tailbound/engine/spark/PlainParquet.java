package io.tailbound.engine.spark;

import io.tailbound.engine.ParquetBlocks;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.layout.LongRows;
import io.tailbound.parquet.ParquetColumn;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.parquet.ParquetInput;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.RowCondition;
import io.tailbound.storage.FileEntry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Decides whether {@link ParquetLongRows} can take a long table. It must be Parquet files whose
 * footers agree, with one whole number for a scenario and no column that only Spark can read.
 */
final class PlainParquet {
  private final Map<String, ParquetColumn> stored = new HashMap<>();
  private final ParquetFooter footer;

  private PlainParquet(ParquetFooter footer) {
    this.footer = footer;
    footer.columns().forEach(column -> stored.put(Names.clean(column.name()), column));
  }

  static Optional<LongRows> longRows(
      SparkReading reading, RawTable table, LongRows.Columns columns, List<RowCondition> where) {
    Optional<Configuration> hadoop = reading.files.hadoopConfiguration();
    // Databricks grants access to files inside its own reader.
    if (hadoop.isEmpty()
        || SparkRunner.wantsPortable(reading.spark)
        || System.getenv("DATABRICKS_RUNTIME_VERSION") != null) {
      return Optional.empty();
    }
    List<FileEntry> parts = new ArrayList<>();
    PlainParquet files;
    try {
      for (FileEntry file : table.files()) {
        parts.add(qualified(file, hadoop.get()));
      }
      try (ParquetInput input =
          ColumnarParquet.open(new Path(parts.get(0).location()), hadoop.get())) {
        files = new PlainParquet(ParquetFooter.read(input));
      }
    } catch (IOException | InputException | LinkageError leftToSpark) {
      return Optional.empty();
    }
    return files
        .selection(columns, where)
        .map(read -> new ParquetLongRows(reading, parts, read, columns, hadoop.get()));
  }

  /** An executor has a working directory of its own, so it is given whole URIs. */
  private static FileEntry qualified(FileEntry file, Configuration hadoop) throws IOException {
    Path path = new Path(file.location());
    String whole = path.getFileSystem(hadoop).makeQualified(path).toString();
    return new FileEntry(whole, false, file.bytes(), file.modified());
  }

  private Optional<ParquetBlocks.Selection> selection(
      LongRows.Columns columns, List<RowCondition> where) {
    Projection projection = columns.projection(null);
    List<RawColumn> keys =
        projection.keys().stream().filter(column -> !column.equals(RawColumn.FILE)).toList();
    // The cells of a condition are spelled by Spark, whose doubles and floats may not be Java's.
    boolean plain =
        columns.keys().size() == 1
            && all(columns.keys(), column -> column.kind() == ParquetColumn.Kind.INTEGER)
            && all(keys, ParquetBlocks::readsAsKey)
            && all(projection.numbers(), column -> column.kind().isNumber())
            && all(
                where.stream().map(RowCondition::column).toList(),
                c -> ParquetBlocks.readsAsKey(c) && c.kind() != ParquetColumn.Kind.FLOATING);
    if (!plain) {
      return Optional.empty();
    }
    Map<String, Set<String>> conditions = new HashMap<>();
    where.forEach(condition -> conditions.put(name(condition.column()), condition.values()));
    return Optional.of(
        new ParquetBlocks.Selection(
            keys.stream().map(this::name).toList(),
            projection.keys().indexOf(RawColumn.FILE),
            projection.numbers().stream().map(this::name).toList(),
            conditions));
  }

  private boolean all(List<RawColumn> columns, Predicate<ParquetColumn> test) {
    return columns.stream()
        .allMatch(
            column -> {
              ParquetColumn found = stored.get(column.name());
              return found != null
                  && column.kind() != RawColumn.Kind.PARTITION
                  && footer.canRead(found)
                  && test.test(found);
            });
  }

  private String name(RawColumn column) {
    return Objects.requireNonNull(stored.get(column.name())).name();
  }
}
