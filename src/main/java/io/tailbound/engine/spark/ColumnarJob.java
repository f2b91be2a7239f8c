package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.table.Scan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.collection.JavaConverters;
import scala.reflect.ClassTag$;

/**
 * One scan as a Spark job. Each task reads a run of the source's partitions, so that the driver
 * receives a bounded number of parts. A task takes the index of the first partition of its run, so
 * that Spark places it near that data. The other indices are never run.
 */
final class ColumnarJob extends RDD<byte[]> {
  private static final long serialVersionUID = 1L;

  private final RDD<?> source;
  private final ColumnarReader reader;
  private final @Nullable ColumnarParquet direct;
  private final EncodedScan<?> encoded;
  private final int tasks;

  ColumnarJob(ColumnarPlan plan, EncodedScan<?> encoded, int maxTasks) {
    super(plan.source(), ClassTag$.MODULE$.apply(byte[].class));
    this.encoded = encoded;
    source = plan.source();
    reader = plan.reader();
    direct = plan.direct();
    tasks = Math.min(maxTasks, source.getNumPartitions());
  }

  /** Runs a task for each partition that the scan reads, and none for the others. */
  List<byte[]> collectWanted(Scan<?> scan) {
    int[] wanted =
        IntStream.range(0, tasks)
            .filter(task -> scan.reads(task, tasks))
            .map(this::first)
            .toArray();
    setName("tailbound scan");
    return Arrays.stream(toJavaRDD().collectPartitions(wanted)).flatMap(List::stream).toList();
  }

  @Override
  public Partition[] getPartitions() {
    Partition[] members = source.partitions();
    Partition[] groups = new Partition[members.length];
    Arrays.setAll(groups, index -> new Group(index, -1, new Partition[0]));
    for (int task = 0; task < tasks; task++) {
      int first = first(task);
      groups[first] = new Group(first, task, Arrays.copyOfRange(members, first, first(task + 1)));
    }
    return groups;
  }

  @Override
  public Iterator<byte[]> compute(Partition partition, TaskContext context) {
    Group group = (Group) partition;
    byte[] result = encoded.run(group.task, tasks, sink -> read(group, context, sink));
    return JavaConverters.asScalaIterator(List.of(result).iterator());
  }

  private void read(Group group, TaskContext context, BatchSink sink) throws BadCell {
    ColumnarParquet.Fallback bySpark =
        part -> reader.read(JavaConverters.asJavaIterator(source.iterator(part, context)), sink);
    for (Partition member : group.members) {
      if (!(direct == null ? bySpark.read(member) : direct.read(member, context, sink, bySpark))) {
        return;
      }
    }
  }

  private int first(int task) {
    return (int) ((long) source.getNumPartitions() * task / tasks);
  }

  private static final class Group implements Partition {
    private static final long serialVersionUID = 1L;

    private final int index;
    private final int task;
    private final Partition[] members;

    Group(int index, int task, Partition[] members) {
      this.index = index;
      this.task = task;
      this.members = members;
    }

    @Override
    public int index() {
      return index;
    }
  }
}
