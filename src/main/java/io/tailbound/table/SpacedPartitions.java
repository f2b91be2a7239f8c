package io.tailbound.table;

import java.io.Serializable;
import java.util.List;

/** A table cut down to some of its partitions, evenly spaced. */
public record SpacedPartitions(ScenarioTable table, int count) implements ScenarioTable {

  public static boolean includes(int partition, int partitions, int count) {
    return passed(partition + 1, partitions, count) > passed(partition, partitions, count);
  }

  /** How many of the marks (k + 1/2) * partitions / count lie at or before a position. */
  private static long passed(int position, int partitions, int count) {
    return (2L * position * count + partitions) / (2L * partitions);
  }

  @Override
  public List<String> lines() {
    return table.lines();
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    return table.run(new Spaced<>(scan, count));
  }

  private record Spaced<P extends Serializable>(Scan<P> scan, int count) implements Scan<P> {
    @Override
    public boolean reads(int partition, int partitions) {
      return includes(partition, partitions, count);
    }

    @Override
    public Accumulator<P> start(int partition, int partitions) {
      return scan.start((int) passed(partition, partitions, count), count);
    }
  }
}
