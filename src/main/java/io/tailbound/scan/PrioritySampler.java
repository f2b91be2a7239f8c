package io.tailbound.scan;

import io.tailbound.linalg.Quickselect;
import io.tailbound.table.DenseBatch;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps the rows of lowest priority, up to a capacity. This is priority sampling (Duffield, Lund
 * and Thorup, 2007), with the priorities chosen so that the nearest rows are certain to be kept.
 *
 * <p>A row at squared distance D has the priority D * min(1, U / (FAR_DENSITY * w)), for a uniform
 * U and the row's weight w relative to the mean. Rows whose priority is below the cutoff are kept.
 * So every row with D below the cutoff is kept, and any other with the chance FAR_DENSITY * w *
 * cutoff / D. The lowest cutoff of any partition is valid for all, which lets partitions merge.
 */
final class PrioritySampler {
  /** How densely rows beyond the cutoff are kept. They guide the next step but prove nothing. */
  static final double FAR_DENSITY = 0.4;

  private static final int PRIORITY = 0;
  private static final int SIGNED_DISTANCE = 1;
  private static final int WEIGHT = 2;
  static final int HEADER = 3;

  private final int[] lines;
  private final int stride;
  private final int capacity;
  private double[] rows = new double[0];
  private int size;
  private double cutoff;

  /** A partition's rows. They travel as bytes, which Java serialization copies in bulk. */
  record Part(byte[] rows, double cutoff) implements Serializable {
    DoubleBuffer view() {
      return ByteBuffer.wrap(rows).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }
  }

  PrioritySampler(int[] lines, int capacity) {
    this.lines = lines;
    this.stride = HEADER + lines.length;
    this.capacity = capacity;
    this.cutoff = Double.POSITIVE_INFINITY;
  }

  /** Only a row whose priority is below this may be kept. */
  double cutoff() {
    return cutoff;
  }

  /** The distance is negative for a row below the threshold. */
  void keep(DenseBatch batch, int row, double priority, double signedDistance, double weight) {
    if ((size + 1) * stride > rows.length) {
      long longer = Math.min(Math.max(64, 4L * size), capacity + capacity / 2 + 1L);
      rows = Arrays.copyOf(rows, Math.toIntExact(longer * stride));
    }
    int at = size++ * stride;
    rows[at + PRIORITY] = priority;
    rows[at + SIGNED_DISTANCE] = signedDistance;
    rows[at + WEIGHT] = weight;
    double[][] columns = batch.columns();
    for (int k = 0; k < lines.length; k++) {
      rows[at + HEADER + k] = columns[lines[k]][row];
    }
    if (size > capacity + capacity / 2) {
      trim();
    }
  }

  private void trim() {
    double[] priorities = new double[size];
    Arrays.setAll(priorities, row -> rows[row * stride + PRIORITY]);
    cutoff = Quickselect.smallest(priorities, size, capacity);
    int kept = 0;
    for (int row = 0; row < size; row++) {
      if (rows[row * stride + PRIORITY] < cutoff) {
        System.arraycopy(rows, row * stride, rows, kept++ * stride, stride);
      }
    }
    size = kept;
  }

  Part finish() {
    if (size > capacity) {
      trim();
    }
    Part part = new Part(new byte[Math.multiplyExact(size * stride, Double.BYTES)], cutoff);
    part.view().put(rows, 0, size * stride);
    return part;
  }

  /** Joins the partitions' rows, in order, keeping no more than the budget. */
  static Sample merge(List<Part> parts, int width, int budget, double meanWeight) {
    int stride = HEADER + width;
    double cutoff = parts.stream().mapToDouble(Part::cutoff).min().orElse(Double.POSITIVE_INFINITY);
    double[] priorities =
        new double[parts.stream().mapToInt(part -> part.view().capacity() / stride).sum()];
    int count = listPriorities(parts, stride, cutoff, priorities);
    if (count > budget) {
      cutoff = Quickselect.smallest(priorities, count, budget);
      count = listPriorities(parts, stride, cutoff, priorities);
    }
    Sample sample = Sample.blank(width, count, cutoff);
    int row = 0;
    for (Part part : parts) {
      row = copy(part.view(), sample, row, meanWeight);
    }
    return sample;
  }

  private static int listPriorities(List<Part> parts, int stride, double cutoff, double[] target) {
    int count = 0;
    for (Part part : parts) {
      DoubleBuffer view = part.view();
      for (int at = 0; at < view.capacity(); at += stride) {
        target[count] = view.get(at + PRIORITY);
        count += target[count] < cutoff ? 1 : 0;
      }
    }
    return count;
  }

  private static int copy(DoubleBuffer view, Sample sample, int first, double meanWeight) {
    int width = sample.width();
    double cutoff = sample.cutoff();
    int row = first;
    for (int at = 0; at < view.capacity(); at += HEADER + width) {
      if (view.get(at + PRIORITY) < cutoff) {
        double distance = Math.abs(view.get(at + SIGNED_DISTANCE));
        double weight = view.get(at + WEIGHT);
        sample.weights()[row] = weight;
        sample.importanceWeights()[row] =
            distance < cutoff
                ? weight
                : Math.max(weight, meanWeight * distance / (FAR_DENSITY * cutoff));
        sample.above()[row] = view.get(at + SIGNED_DISTANCE) > 0;
        for (int k = 0; k < width; k++) {
          sample.values()[row * width + k] = view.get(at + HEADER + k);
        }
        row++;
      }
    }
    return row;
  }
}
