package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.table.Batch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rows of lowest priority, up to a quota. This is priority sampling (Duffield, Lund and
 * Thorup, 2007), with the priorities chosen so that the nearest rows are certain to be kept.
 *
 * <p>A row at squared distance D has the priority D * min(1, U / (FAR_DENSITY * w)), for a uniform
 * U and the row's weight w relative to the mean. Rows whose priority is below the cutoff are kept.
 * So every row with D below the cutoff is kept, and any other with the chance FAR_DENSITY * w *
 * cutoff / D. The lowest cutoff of any partition is valid for all, which lets partitions merge.
 */
final class PrioritySampler {
  /** How densely rows beyond the cutoff are kept. They guide the next step but prove nothing. */
  static final double FAR_DENSITY = 0.4;

  /** The sampler is cut down to its quota whenever it holds this many times as much. */
  private static final double OVERFILL = 1.5;

  private final int[] lines;
  private final Quota quota;
  private final boolean withEvents;
  private @Nullable RowMatrix rows;
  private double[] priorities = new double[0];
  private double[] signedDistances = new double[0];
  private double[] weights = new double[0];
  private double cutoff = Double.POSITIVE_INFINITY;

  /** The most rows to keep, and the most values in them. Sparse rows differ in length. */
  record Quota(int rows, double values) {
    /** The cutoff that leaves no more than this, or infinity if all fit. */
    double cutoff(double[] priorities, double[] stored) {
      int count = priorities.length;
      double cutoff =
          count > rows
              ? Quickselect.smallest(priorities.clone(), count, rows)
              : Double.POSITIVE_INFINITY;
      if (Kernels.sum(stored, count) <= values) {
        return cutoff;
      }
      double[] negated = Arrays.stream(priorities).map(priority -> -priority).toArray();
      return Math.min(cutoff, -Quickselect.withWeightAbove(negated, stored, values));
    }
  }

  /** A partition's rows. */
  record Part(
      RowMatrix rows,
      double[] priorities,
      double[] signedDistances,
      double[] weights,
      double cutoff)
      implements Serializable {
    private int[] below(double limit) {
      return IntStream.range(0, rows.size()).filter(row -> priorities[row] < limit).toArray();
    }

    private double[] stored(int[] chosen) {
      return Arrays.stream(chosen).mapToDouble(rows::stored).toArray();
    }
  }

  PrioritySampler(int[] lines, Quota quota) {
    this(lines, quota, false);
  }

  /** A sampler may keep each row's events too, where the batches have them. */
  PrioritySampler(int[] lines, Quota quota, boolean withEvents) {
    this.withEvents = withEvents;
    this.lines = lines;
    this.quota = quota;
  }

  /** Only a row whose priority is below this may be kept. */
  double cutoff() {
    return cutoff;
  }

  /** The rows so far, in a matrix of the kind that suits this batch. */
  RowMatrix rows(Batch like) {
    if (rows == null) {
      rows = RowMatrix.forBatches(like, lines, (int) (OVERFILL * quota.rows + 1), withEvents);
    }
    return rows;
  }

  /** The distance is negative for a row below the threshold. */
  void keep(Batch batch, int row, double priority, double signedDistance, double weight) {
    RowMatrix kept = rows(batch);
    int at = kept.size();
    if (at == priorities.length) {
      priorities = Arrays.copyOf(priorities, 2 * at + 64);
      signedDistances = Arrays.copyOf(signedDistances, priorities.length);
      weights = Arrays.copyOf(weights, priorities.length);
    }
    priorities[at] = priority;
    signedDistances[at] = signedDistance;
    weights[at] = weight;
    kept.add(batch, row);
    if (kept.size() > OVERFILL * quota.rows || kept.stored() > OVERFILL * quota.values) {
      trim(kept);
    }
  }

  private void trim(RowMatrix kept) {
    Part all = new Part(kept, priorities, signedDistances, weights, cutoff);
    int[] held = IntStream.range(0, kept.size()).toArray();
    cutoff = Math.min(cutoff, quota.cutoff(Kernels.gather(priorities, held), all.stored(held)));
    int[] staying = all.below(cutoff);
    priorities = Kernels.gather(priorities, staying);
    signedDistances = Kernels.gather(signedDistances, staying);
    weights = Kernels.gather(weights, staying);
    kept.retain(staying);
  }

  Part finish() {
    RowMatrix kept = rows == null ? new DenseRowMatrix(lines.length, 0) : rows;
    trim(kept);
    // A sampler that was overfilled holds room that it no longer needs.
    kept.shrink();
    return new Part(kept, priorities, signedDistances, weights, cutoff);
  }

  /** Joins the partitions' rows, in order, keeping no more than the quota. */
  static Sample merge(List<Part> parts, int width, Quota quota, double meanWeight) {
    double least = parts.stream().mapToDouble(Part::cutoff).min().orElse(Double.POSITIVE_INFINITY);
    List<int[]> valid = parts.stream().map(part -> part.below(least)).toList();
    double[] priorities =
        join(parts.size(), p -> Kernels.gather(parts.get(p).priorities, valid.get(p)));
    double[] stored = join(parts.size(), p -> parts.get(p).stored(valid.get(p)));
    double cutoff = Math.min(least, quota.cutoff(priorities, stored));
    int count = 0;
    long values = 0;
    for (int k = 0; k < priorities.length; k++) {
      count += priorities[k] < cutoff ? 1 : 0;
      values += priorities[k] < cutoff ? (long) stored[k] : 0;
    }
    List<RowMatrix> sources = parts.stream().map(Part::rows).toList();
    Sample sample = Sample.blank(RowMatrix.forRowsOf(sources, width, count, values), count, cutoff);
    parts.forEach(part -> copy(part, sample, meanWeight));
    return sample;
  }

  private static double[] join(int count, IntFunction<double[]> piece) {
    return IntStream.range(0, count).mapToObj(piece).flatMapToDouble(Arrays::stream).toArray();
  }

  private static void copy(Part part, Sample sample, double meanWeight) {
    double cutoff = sample.cutoff();
    for (int from : part.below(cutoff)) {
      int row = sample.matrix().size();
      double distance = Math.abs(part.signedDistances[from]);
      double weight = part.weights[from];
      sample.weights()[row] = weight;
      sample.importanceWeights()[row] =
          distance < cutoff
              ? weight
              : Math.max(weight, meanWeight * distance / (FAR_DENSITY * cutoff));
      sample.above()[row] = part.signedDistances[from] > 0;
      sample.matrix().add(part.rows, from);
    }
  }
}
