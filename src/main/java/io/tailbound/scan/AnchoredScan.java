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
import org.jspecify.annotations.Nullable;

/**
 * The solver's pass: exact sums at each probe's anchor, with bounded samples around it.
 *
 * @param frame the totals known so far, which standardise the rows
 * @param overviewRows the size of one more sample, of the whole table with extra weight on its
 *     tails
 * @param taskShare the least share of a budget that one partition may fill. Sorted rows put all
 *     that matters into few partitions
 */
public record AnchoredScan(
    List<TailSpec> tails,
    @Nullable Utility utility,
    ColumnStatistics frame,
    List<ScanRequest> probes,
    int overviewRows,
    double taskShare,
    long seed)
    implements Scan<AnchoredScan.Part> {

  /** One partition's sums. */
  public static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;
    private final ColumnAccumulator totals;
    private final PrioritySampler.Part overview;
    private final RequestAccumulator.Part[] probes;

    Part(
        ColumnAccumulator totals, PrioritySampler.Part overview, RequestAccumulator.Part[] probes) {
      this.totals = totals;
      this.overview = overview;
      this.probes = probes;
    }
  }

  /** The whole table's sums, with an answer for each probe. */
  public record Sums(ColumnStatistics totals, Sample overview, List<ScanSums> probes) {}

  public Sums runOn(ScenarioTable table) {
    List<Part> parts = table.run(this);
    ColumnStatistics totals =
        ColumnAccumulator.merge(parts.stream().map(part -> part.totals).toList(), frame);
    List<PrioritySampler.Part> overview = parts.stream().map(part -> part.overview).toList();
    List<ScanSums> answers = new ArrayList<>();
    for (int p = 0; p < probes.size() && !parts.isEmpty(); p++) {
      int probe = p;
      List<RequestAccumulator.Part> own = parts.stream().map(part -> part.probes[probe]).toList();
      answers.add(RequestAccumulator.merge(this, probes.get(p), own));
    }
    return new Sums(
        totals,
        PrioritySampler.merge(overview, frame.mean().length, overviewRows, meanWeight()),
        answers);
  }

  double meanWeight() {
    return frame.weight() / frame.scenarios();
  }

  /** A partition's part of a budget, with room for chance. */
  int capacity(int budget, int partitions) {
    double even = (double) budget / partitions;
    return (int) Math.min(budget, Math.max(even + 4 * Math.sqrt(even) + 4, taskShare * budget));
  }

  @Override
  public boolean reads(int partition, int partitions) {
    return true;
  }

  @Override
  public Accumulator<Part> start(int partition, int partitions) {
    return new Sweep(this, partition, partitions);
  }

  private static final class Sweep implements Accumulator<Part> {
    private final AnchoredScan scan;
    private final SplittableRandom random;
    private final ColumnAccumulator totals;
    private final PrioritySampler overview;
    private final List<RequestAccumulator> probes = new ArrayList<>();
    private Workspace work = new Workspace(0);

    Sweep(AnchoredScan scan, int partition, int partitions) {
      this.scan = scan;
      int lines = scan.frame.mean().length;
      // Seeded by partition, so that a task that is run again gives the same part.
      random = new SplittableRandom(Kernels.hash(scan.seed, partition + 1.0));
      totals = new ColumnAccumulator(lines);
      overview =
          new PrioritySampler(
              IntStream.range(0, lines).toArray(), scan.capacity(scan.overviewRows, partitions));
      for (ScanRequest probe : scan.probes) {
        probes.add(new RequestAccumulator(scan, probe, partitions, probes.isEmpty()));
      }
    }

    @Override
    public boolean add(Batch batch) {
      if (work.norms.length < batch.capacity()) {
        work = new Workspace(batch.capacity());
      }
      totals.add(batch, scan.frame, work.norms, work.scratch);
      work.draw(batch, random, scan.meanWeight());
      for (RequestAccumulator probe : probes) {
        probe.add(batch, work);
      }
      work.sampleBy(work.importance, batch, overview);
      return true;
    }

    @Override
    public Part finish() {
      return new Part(
          totals,
          overview.finish(),
          probes.stream().map(RequestAccumulator::finish).toArray(RequestAccumulator.Part[]::new));
    }
  }
}
