package io.tailbound.scan;

import io.tailbound.problem.Utility;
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
public record SurveyScan(
    List<TailSpec> tails,
    @Nullable Utility utility,
    Totals frame,
    List<Probe> probes,
    int overviewRows,
    double taskShare,
    long seed)
    implements Scan<SurveyScan.Part> {

  /** One partition's sums. */
  public static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;
    private final TotalsSums totals;
    private final Sampler.Part overview;
    private final ProbeAccumulator.Part[] probes;

    Part(TotalsSums totals, Sampler.Part overview, ProbeAccumulator.Part[] probes) {
      this.totals = totals;
      this.overview = overview;
      this.probes = probes;
    }
  }

  /** The whole table's sums, with an answer for each probe. */
  public record Sums(Totals totals, Sample overview, List<ProbeSums> probes) {}

  public Sums runOn(ScenarioTable table) {
    List<Part> parts = table.run(this);
    Totals totals = TotalsSums.merge(parts.stream().map(part -> part.totals).toList(), frame);
    List<Sampler.Part> overview = parts.stream().map(part -> part.overview).toList();
    List<ProbeSums> answers = new ArrayList<>();
    for (int p = 0; p < probes.size() && !parts.isEmpty(); p++) {
      int probe = p;
      List<ProbeAccumulator.Part> own = parts.stream().map(part -> part.probes[probe]).toList();
      answers.add(ProbeAccumulator.merge(this, probes.get(p), own));
    }
    return new Sums(
        totals, Sampler.merge(overview, frame.mean().length, overviewRows, meanWeight()), answers);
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
    private final SurveyScan scan;
    private final SplittableRandom random;
    private final TotalsSums totals;
    private final Sampler overview;
    private final List<ProbeAccumulator> probes = new ArrayList<>();
    private Workspace work = new Workspace(0);

    Sweep(SurveyScan scan, int partition, int partitions) {
      this.scan = scan;
      int lines = scan.frame.mean().length;
      // Seeded by partition, so that a task that is run again gives the same part.
      random = new SplittableRandom(Kernels.hash(scan.seed, partition + 1.0));
      totals = new TotalsSums(lines);
      overview =
          new Sampler(
              IntStream.range(0, lines).toArray(), scan.capacity(scan.overviewRows, partitions));
      for (Probe probe : scan.probes) {
        probes.add(new ProbeAccumulator(scan, probe, partitions, probes.isEmpty()));
      }
    }

    @Override
    public boolean add(Batch batch) {
      if (work.norms.length < batch.capacity()) {
        work = new Workspace(batch.capacity());
      }
      totals.add(batch, scan.frame, work.norms, work.scratch);
      work.draw(batch, random, scan.meanWeight());
      for (ProbeAccumulator probe : probes) {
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
          probes.stream().map(ProbeAccumulator::finish).toArray(ProbeAccumulator.Part[]::new));
    }
  }
}
