package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.DenseBatch;
import java.io.Serializable;
import java.util.List;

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
  private final double[] tiedRow;
  private final PrioritySampler near;
  private final TieCells ties;
  private double aboveWeight;
  private int aboveCount;

  record Part(double aboveWeight, double[] aboveSums, PrioritySampler.Part near, TieCells ties)
      implements Serializable {}

  TailAccumulator(
      int tail, TailSpec spec, ScanRequest request, ColumnStatistics reference, int capacity) {
    this.tail = tail;
    this.spec = spec;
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
    aboveSums = new double[lines.length];
    tiedRow = new double[lines.length];
    near = new PrioritySampler(lines, capacity);
    ties = new TieCells(lines.length, cellCapacity(capacity));
  }

  private static int cellCapacity(int rows) {
    return Math.max(MIN_CELLS, Math.min(MAX_CELLS, rows));
  }

  /** Takes the result of the tail's lines in each row, and lists the rows above the threshold. */
  void add(DenseBatch batch, double[] results, Workspace work) {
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
    for (int k = 0; k < aboveCount; k++) {
      work.scratch[k] = weight(batch, work.rows[k]);
    }
    aboveWeight += Kernels.sum(work.scratch, aboveCount);
    for (int k = 0; k < aboveSums.length; k++) {
      double[] column = batch.columns()[spec.lines()[k]];
      aboveSums[k] += Kernels.gatherDot(column, work.rows, work.scratch, aboveCount);
    }
  }

  /** How many rows the last batch listed. */
  int aboveCount() {
    return aboveCount;
  }

  private double weight(DenseBatch batch, int row) {
    double[] weights = batch.weights();
    if (weights == null) {
      return 1;
    }
    return spec.isWorstCase() ? Math.signum(weights[row]) : weights[row];
  }

  private void addTied(DenseBatch batch, int row, double excess) {
    double weight = weight(batch, row);
    if (weight == 0) {
      return;
    }
    long held = 0;
    long others = 0;
    for (int k = 0; k < tiedRow.length; k++) {
      tiedRow[k] = batch.columns()[spec.lines()[k]][row];
      if (exposures[k] != 0) {
        held = Kernels.hash(held + 1, tiedRow[k]);
      } else {
        others = Kernels.hash(others + 1, tiedRow[k]);
      }
    }
    long key = 0;
    for (int e = 0; e < earlierExposures.length; e++) {
      double earlierThreshold = request.earlier().get(e).thresholds()[tail];
      double earlierExcess = -Kernels.dot(tiedRow, earlierExposures[e]) - earlierThreshold;
      key = key << 1 | (earlierExcess > tie ? 1 : 0);
    }
    int unused = Long.SIZE - TieCells.HASH_BITS;
    key = key << TieCells.HASH_BITS | held >>> unused;
    ties.add(key << TieCells.HASH_BITS | others >>> unused, tiedRow, excess, weight);
  }

  Part finish() {
    return new Part(aboveWeight, aboveSums, near.finish(), ties);
  }

  static TailSums merge(List<Part> parts, AnchoredScan scan, ScanRequest request, int tail) {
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
            request.budget(),
            spec.isWorstCase() ? 1 : scan.meanWeight());
    TieCells ties =
        TieCells.merge(
            parts.stream().map(Part::ties).toList(), width, cellCapacity(request.budget()));
    DistinctRows distinct = DistinctRows.of(near, ties);
    Coverage coverage =
        new Coverage(
            spec.lines(),
            scan.reference(),
            Kernels.gather(request.anchor().exposures(), spec.lines()),
            request.anchor().thresholds()[tail],
            near.cutoff(),
            ties.ranges(),
            ties.width());
    return new TailSums(distinct.rows(), distinct.counts(), aboveWeight, aboveSums, coverage);
  }
}
