package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Accumulates {@link TailSums}. */
final class TailAccumulator {
  /** A tail has as many tie cells as it keeps rows, within these limits. */
  private static final int MAX_CELLS = 4096;

  private static final int MIN_CELLS = 64;

  /**
   * In a tail that holds less than this share of the table, the few rows above the threshold count
   * as nearer than they are, so that more of them are kept.
   */
  private static final double THIN_TAIL = 0.002;

  private final int tail;
  private final TailSpec spec;
  private final ScanRequest request;
  private final double threshold;
  private final double tie;
  private final double aboveDiscount;
  private final double[] exposures;
  private final double[][] earlierExposures;
  private final double[] aboveSums;

  /** Each earlier anchor's threshold, plus what the rows' offsets add to its result. */
  private double @Nullable [] earlierLevels;

  private final PrioritySampler near;
  private final TieCells ties;

  /** For a limit on events: the sums of all rows, and the ranges of the rivals that were hidden. */
  private final double[] allSums;

  private final double[] rivalRanges;

  /** How many more scenarios may be kept because a tie leaves their largest event in doubt. */
  private int roomForTies;

  private double aboveWeight;
  private int aboveCount;

  record Part(
      double aboveWeight,
      double[] aboveSums,
      PrioritySampler.Part near,
      TieCells ties,
      double[] allSums,
      double[] rivalRanges)
      implements Serializable {}

  TailAccumulator(AnchoredScan scan, int tail, ScanRequest request, int partitions) {
    int capacity = scan.capacity(request.budget(), partitions);
    ColumnStatistics reference = scan.reference();
    this.tail = tail;
    spec = scan.tails().get(tail);
    this.request = request;
    int[] lines = spec.lines();
    threshold = request.anchor().thresholds()[tail];
    tie = TailSums.TIE * reference.size(request.anchor().exposures(), lines);
    aboveDiscount = Math.max(1e-12, Math.min(1, Math.pow((1 - spec.alpha()) / THIN_TAIL, 2)));
    exposures = Kernels.gather(request.anchor().exposures(), lines);
    earlierExposures =
        request.earlier().stream()
            .map(earlier -> Kernels.gather(earlier.exposures(), lines))
            .toArray(double[][]::new);
    aboveSums = new double[reference.mean().length];
    near = new PrioritySampler(lines, scan.quota(capacity, lines.length), spec.occurrence());
    allSums = new double[spec.usesEvents() ? aboveSums.length : 0];
    rivalRanges = new double[allSums.length];
    roomForTies = request.budget() / (2 * partitions);
    ties = new TieCells(lines.length, cellCapacity(capacity));
  }

  private static int cellCapacity(int rows) {
    return Math.max(MIN_CELLS, Math.min(MAX_CELLS, rows));
  }

  /** Takes the result of the tail's lines in each row, and lists the rows above the threshold. */
  void add(Batch batch, double[] results, Workspace work) {
    aboveCount = 0;
    double cutoff = near.cutoff();
    double[] draws = work.drawsOverNorm;
    for (int i = 0; i < batch.size(); i++) {
      double excess = -results[i] - threshold;
      double distance = excess * excess;
      if (excess >= -tie) {
        if (excess <= tie) {
          addTied(batch, i, excess);
          continue;
        }
        work.rows[aboveCount++] = i;
        distance *= aboveDiscount;
      }
      double priority = distance * draws[i];
      if (priority < cutoff) {
        near.keep(
            batch, i, priority, Math.copySign(distance / work.norms[i], excess), weight(batch, i));
        cutoff = near.cutoff();
      }
    }
    sumAbove(batch, work);
  }

  /** The same for a limit on events. A scenario with no event adds nothing to an occurrence's. */
  void add(EventRows events, Workspace work) {
    Batch batch = events.rows();
    aboveCount = 0;
    for (int row = 0; row < batch.size(); row++) {
      if (weight(batch, row) > 0 && (events.eventCount(row) > 0 || !spec.occurrence())) {
        addScenario(events, row, work);
      }
    }
    sumAbove(batch, work);
    if (!spec.occurrence()) {
      batch.addAllRows(batch.weights(), allSums);
    }
  }

  private void addScenario(EventRows events, int row, Workspace work) {
    Batch batch = events.rows();
    double excess = -events.results()[row] - threshold;
    boolean above = excess > tie;
    boolean tied = Math.abs(excess) <= tie;
    if (above) {
      work.rows[aboveCount++] = row;
    }
    if (events.eventCount(row) > 1 && (tied || (above && events.hasTiedRival(row, tie)))) {
      if (roomForTies-- > 0) {
        near.keep(batch, row, 0, above ? Double.MIN_VALUE : 0, weight(batch, row));
        return;
      }
      events.coverRivals(row, rivalRanges);
    }
    if (tied) {
      addTied(batch, row, excess);
      return;
    }
    double distance = events.distance(row, threshold, tie) * (above ? aboveDiscount : 1);
    if (distance * work.draws[row] < near.cutoff()) {
      near.keep(
          batch,
          row,
          distance * work.draws[row],
          Math.copySign(distance, excess),
          weight(batch, row));
    }
  }

  private void sumAbove(Batch batch, Workspace work) {
    for (int k = 0; k < aboveCount; k++) {
      work.scratch[k] = weight(batch, work.rows[k]);
    }
    aboveWeight += Kernels.sum(work.scratch, aboveCount);
    batch.addRows(work.rows, work.scratch, aboveCount, aboveSums);
  }

  /** How many rows the last batch listed. */
  int aboveCount() {
    return aboveCount;
  }

  private double weight(Batch batch, int row) {
    double[] weights = batch.weights();
    if (weights == null) {
      return 1;
    }
    return spec.isWorstCase() ? Math.signum(weights[row]) : weights[row];
  }

  private void addTied(Batch batch, int row, double excess) {
    double weight = weight(batch, row);
    if (weight == 0) {
      return;
    }
    RowMatrix like = near.rows(batch);
    Cells cells = like.cellsOf(batch, row);
    long held = 0;
    long others = 0;
    for (int k = 0; k < cells.count(); k++) {
      int column = cells.columns()[k];
      if (exposures[column] != 0) {
        held = Kernels.hash(held + column + 1, cells.values()[k]);
      } else {
        others = Kernels.hash(others + column + 1, cells.values()[k]);
      }
    }
    long key = 0;
    double[] levels = earlierLevels(like);
    for (int e = 0; e < levels.length; e++) {
      key = key << 1 | (-cells.dot(earlierExposures[e]) - levels[e] > tie ? 1 : 0);
    }
    int unused = Long.SIZE - TieCells.HASH_BITS;
    key = key << TieCells.HASH_BITS | held >>> unused;
    ties.add(key << TieCells.HASH_BITS | others >>> unused, like, cells, excess, weight);
  }

  private double[] earlierLevels(RowMatrix like) {
    if (earlierLevels == null) {
      earlierLevels = new double[earlierExposures.length];
      for (int e = 0; e < earlierLevels.length; e++) {
        earlierLevels[e] =
            request.earlier().get(e).thresholds()[tail]
                + Kernels.dot(like.offsets(), earlierExposures[e]);
      }
    }
    return earlierLevels;
  }

  Part finish() {
    return new Part(
        aboveWeight,
        Kernels.gather(aboveSums, spec.lines()),
        near.finish(),
        ties,
        allSums,
        rivalRanges);
  }

  static TailSums merge(
      List<Part> parts,
      AnchoredScan scan,
      ScanRequest request,
      int tail,
      ColumnStatistics statistics) {
    TailSpec spec = scan.tails().get(tail);
    int width = spec.lines().length;
    double aboveWeight = 0;
    double[] aboveSums = new double[width];
    for (Part part : parts) {
      aboveWeight += part.aboveWeight;
      Kernels.addScaled(1, part.aboveSums, aboveSums, width);
    }
    Sample near =
        PrioritySampler.merge(
            parts.stream().map(Part::near).toList(),
            width,
            scan.quota(request.budget(), width),
            spec.isWorstCase() ? 1 : scan.meanWeight());
    TieCells ties =
        TieCells.merge(
            parts.stream().map(Part::ties).toList(), width, cellCapacity(request.budget()));
    DistinctRows distinct =
        spec.occurrence()
            ? EventSample.ofScan(spec, request.anchor().exposures(), near, ties)
            : DistinctRows.of(near, ties);
    double[] ranges = ties.ranges();
    double[] mean = spec.usesEvents() ? new double[statistics.mean().length] : statistics.mean();
    for (int k = 0; spec.usesEvents() && k < width; k++) {
      double rivals = 0;
      for (Part part : parts) {
        mean[spec.lines()[k]] += part.allSums[spec.lines()[k]] / statistics.weight();
        rivals = Math.max(rivals, part.rivalRanges[spec.lines()[k]]);
      }
      ranges[k] += rivals;
    }
    Coverage coverage =
        new Coverage(
            spec.lines(),
            spec.usesEvents() ? scan.reference().aboutZero() : scan.reference(),
            Kernels.gather(request.anchor().exposures(), spec.lines()),
            request.anchor().thresholds()[tail],
            near.cutoff(),
            ranges,
            ties.width());
    return new TailSums(distinct.rows(), distinct.counts(), aboveWeight, aboveSums, mean, coverage);
  }
}
