package io.tailbound.engine.spark;

import io.tailbound.engine.EventCodes;
import io.tailbound.engine.LineTallies;
import io.tailbound.engine.LongTally;
import io.tailbound.engine.ParquetBlocks;
import io.tailbound.engine.spark.SplitBlocks.Split;
import io.tailbound.layout.EventGroups;
import io.tailbound.layout.LongRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.storage.FileEntry;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Runs the passes over a long Parquet table with our own reader, and makes no object for a row.
 * {@link PlainParquet} says which tables it takes. {@link SparkLongRows} takes any.
 */
final class ParquetLongRows implements LongRows {
  /** A task reads about this many bytes, as Spark's own do. */
  private static final long TASK_BYTES = 1 << 27;

  /** Each task's tallies of all the lines go to the driver, so their number is bounded. */
  private static final int MOST_TASKS = 4096;

  private final SparkReading reading;
  private final JavaSparkContext context;
  private final List<List<Split>> tasks;
  private final Reader reader;
  private final LineTallies tallies;
  private final Set<List<String>> labels = new HashSet<>();

  /** What a task has counted, and the combinations of labels that its rows have. */
  private record Counted(LineTallies tallies, List<List<String>> labels) implements Serializable {}

  ParquetLongRows(
      SparkReading reading,
      List<FileEntry> files,
      ParquetBlocks.Selection selection,
      Columns columns,
      Configuration hadoop) {
    this.reading = reading;
    context = JavaSparkContext.fromSparkContext(reading.spark.sparkContext());
    long bytes = files.stream().mapToLong(FileEntry::bytes).sum();
    int cores = context.defaultParallelism();
    long rounds = bytes / TASK_BYTES / cores + 1;
    tasks = SplitBlocks.divide(files, (int) Math.min(MOST_TASKS, rounds * cores));
    reader =
        new Reader(
            selection,
            LongTally.Roles.of(columns),
            context.broadcast(new SerializableConfiguration(hadoop)));
    tallies = new LineTallies(columns.watched().size());
  }

  /** A round of tasks is a job of its own, so that the driver holds few tallies at a time. */
  @Override
  public List<LineCounts> countByLine(int most) {
    Reader task = reader;
    int round = Math.max(context.defaultParallelism(), 16);
    for (int from = 0; from < tasks.size() && tallies.lines() < most; from += round) {
      List<List<Split>> some = tasks.subList(from, Math.min(tasks.size(), from + round));
      context
          .parallelize(List.copyOf(some), some.size())
          .map(splits -> Bytes.encode(task.count(splits, most)))
          .collect()
          .forEach(bytes -> add((Counted) Bytes.decode(bytes)));
    }
    return tallies.counts(most);
  }

  private void add(Counted counted) {
    tallies.plus(counted.tallies());
    if (labels.size() <= EventGroups.MOST_LABELS) {
      labels.addAll(counted.labels());
    }
  }

  @Override
  public boolean varies(int watched) {
    return tallies.varies(watched);
  }

  @Override
  public List<@Nullable Object> rowWith(Fault fault, @Nullable String line) {
    return tallies.rowWith(fault, line);
  }

  @Override
  public List<List<String>> eventLabels(int most) {
    return labels.stream().limit(most).toList();
  }

  @Override
  public Runner sum(WideSchema schema, long rows, Function<Seen, LossFree> lossFree) {
    HashMap<String, Integer> numbers = new HashMap<>();
    schema.lines().forEach(line -> numbers.put(line, numbers.size()));
    Broadcast<HashMap<String, Integer>> chosen = context.broadcast(numbers);
    int lines = numbers.size();
    boolean hasEvents = schema.events() != null;
    Broadcast<HashMap<List<String>, Integer>> groups =
        context.broadcast(
            new HashMap<>(schema.events() == null ? Map.of() : schema.events().numbers()));
    // A row takes about twice the heap with its event.
    int partitions = Reshape.partitions(hasEvents ? 2 * rows : rows);
    Reader task = reader;
    JavaRDD<Row> sums =
        context
            .parallelize(tasks, tasks.size())
            .flatMapToPair(splits -> task.pack(splits, chosen.value(), groups.value(), partitions))
            .partitionBy(new HashPartitioner(partitions))
            .mapPartitions(packed -> PackedSums.of(packed, lines, hasEvents));
    return LongSums.runner(
        reading,
        reading.spark.createDataFrame(sums, Reshape.schema(DataTypes.LongType, hasEvents)),
        schema,
        null,
        lossFree);
  }

  /** What a task needs to read its splits. */
  private record Reader(
      ParquetBlocks.Selection selection,
      LongTally.Roles roles,
      Broadcast<SerializableConfiguration> hadoop)
      implements Serializable {
    Counted count(List<Split> splits, int mostLines) {
      try (SplitBlocks blocks = new SplitBlocks(splits, selection, hadoop.value().value())) {
        LongTally tally =
            new LongTally(roles, blocks.block(), (scenario, line, event, value) -> {});
        EventCodes events = tally.events();
        while (tally.tallies().lines() < mostLines && blocks.next()) {
          TaskContext.get().killTaskIfInterrupted();
          tally.add();
          if (events != null) {
            events.limitMemory();
          }
        }
        List<List<String>> labels = events == null ? List.of() : events.labels();
        return new Counted(
            tally.tallies(), labels.stream().limit(EventGroups.MOST_LABELS + 1L).toList());
      }
    }

    Iterator<Tuple2<Integer, byte[]>> pack(
        List<Split> splits,
        Map<String, Integer> chosen,
        Map<List<String>, Integer> groups,
        int partitions) {
      SplitBlocks blocks = new SplitBlocks(splits, selection, hadoop.value().value());
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> blocks.close());
      Queue<Tuple2<Integer, byte[]>> packed = new ArrayDeque<>();
      CellPacker packer = new CellPacker(roles, blocks.block(), chosen, groups, partitions, packed);
      return new Iterator<>() {
        private boolean more = true;

        @Override
        public boolean hasNext() {
          while (more && packed.isEmpty()) {
            TaskContext.get().killTaskIfInterrupted();
            more = blocks.next();
            if (more) {
              packer.addBlock();
            } else {
              packer.finish();
            }
          }
          return !packed.isEmpty();
        }

        @Override
        public Tuple2<Integer, byte[]> next() {
          if (!hasNext()) {
            throw new NoSuchElementException();
          }
          return packed.remove();
        }
      };
    }
  }
}
