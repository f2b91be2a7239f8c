package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The solver's pass: exact sums at each request's anchor, with bounded samples around it.
 *
 * @param reference the statistics known so far, which standardise the rows
 * @param overviewRows the size of one more sample, of the whole table with extra weight on its
 *     tails
 * @param taskShare the least share of a budget that one partition may fill. Sorted rows put all
 *     that matters into few partitions
 * @param fill the most of its values, as a share, that a sample may hold on average. It is 1 for a
 *     dense table
 */
public record AnchoredScan(
    List<TailSpec> tails,
    Utility utility,
    ColumnStatistics reference,
    List<ScanRequest> requests,
    int overviewRows,
    double taskShare,
    double fill,
    long seed)
    implements Scan<AnchoredScan.Part> {

  private static final int SPARE_VALUES = 50;

  /** One partition's sums. */
  public static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;
    private final ColumnAccumulator columns;
    private final PrioritySampler.Part overview;
    private final RequestAccumulator.Part[] requests;

    Part(
        ColumnAccumulator columns,
        PrioritySampler.Part overview,
        RequestAccumulator.Part[] requests) {
      this.columns = columns;
      this.overview = overview;
      this.requests = requests;
    }
  }

  /**
   * What the scan found.
   *
   * @param answers one for each request; none if the table has no partition
   */
  public record Outcome(ColumnStatistics statistics, List<ScanSums> answers) {}

  public Outcome runOn(ScenarioTable table) {
    List<Part> parts = table.run(this);
    ColumnStatistics statistics =
        ColumnAccumulator.merge(parts.stream().map(part -> part.columns).toList(), reference);
    Sample overview =
        PrioritySampler.merge(
            parts.stream().map(part -> part.overview).toList(),
            reference.mean().length,
            quota(overviewRows, reference.mean().length),
            meanWeight());
    List<ScanSums> answers = new ArrayList<>();
    for (int r = 0; r < requests.size() && !parts.isEmpty(); r++) {
      int request = r;
      List<RequestAccumulator.Part> own =
          parts.stream().map(part -> part.requests[request]).toList();
      answers.add(RequestAccumulator.merge(this, requests.get(r), own, statistics, overview));
    }
    return new Outcome(statistics, answers);
  }

  double meanWeight() {
    return reference.weight() / reference.scenarios();
  }

  /** A partition's share of a budget of rows, plus four standard deviations for chance. */
  int capacity(int budget, int partitions) {
    double even = (double) budget / partitions;
    return (int) Math.min(budget, Math.max(even + 4 * Math.sqrt(even) + 4, taskShare * budget));
  }

  /** A sample of a few lines is fuller than the table, and may keep some values more in a row. */
  PrioritySampler.Quota quota(int rows, int width) {
    return new PrioritySampler.Quota(rows, rows * (fill * width + SPARE_VALUES));
  }

  @Override
  public boolean reads(int partition, int partitions) {
    return true;
  }

  @Override
  public Accumulator<Part> start(int partition, int partitions) {
    return new PartitionAccumulator(this, partition, partitions);
  }

  private static final class PartitionAccumulator implements Accumulator<Part> {
    private final AnchoredScan scan;
    private final SplittableRandom random;
    private final ColumnAccumulator columns;
    private final PrioritySampler overview;
    private final List<RequestAccumulator> requests = new ArrayList<>();
    private Workspace work = new Workspace(0);

    PartitionAccumulator(AnchoredScan scan, int partition, int partitions) {
      this.scan = scan;
      int lines = scan.reference.mean().length;
      // Seeded by partition, so that a task that is run again gives the same part.
      random = new SplittableRandom(Kernels.hash(scan.seed, partition + 1.0));
      columns = new ColumnAccumulator(lines);
      overview =
          new PrioritySampler(
              IntStream.range(0, lines).toArray(),
              scan.quota(scan.capacity(scan.overviewRows, partitions), lines),
              true);
      for (ScanRequest request : scan.requests) {
        requests.add(new RequestAccumulator(scan, request, partitions, requests.isEmpty()));
      }
    }

    @Override
    public boolean add(Batch batch) {
      if (work.norms.length < batch.capacity()) {
        work = new Workspace(batch.capacity());
      }
      columns.add(batch, scan.reference, work.norms, work.scratch);
      work.draw(batch, random, scan.meanWeight());
      for (RequestAccumulator request : requests) {
        request.add(batch, work);
      }
      work.sampleBy(work.importance, batch, overview);
      return true;
    }

    @Override
    public Part finish() {
      return new Part(
          columns,
          overview.finish(),
          requests.stream()
              .map(RequestAccumulator::finish)
              .toArray(RequestAccumulator.Part[]::new));
    }
  }
}
