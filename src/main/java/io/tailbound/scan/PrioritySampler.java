package io.tailbound.scan;

import io.tailbound.linalg.Quickselect;
import io.tailbound.table.Batch;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Priority sampling: keeps the rows of lowest priority, up to a capacity.
 *
 * <p>A row at squared distance D has priority D * min(1, U / (STAND_INS * w)), for a uniform U and
 * its relative weight w. With the cut-off priority as the reach, all rows within the reach are
 * kept, and others with chance STAND_INS * w * reach / D. The lowest reach of any partition serves
 * for all, so partitions merge.
 */
final class PrioritySampler {
  /** How densely rows beyond the reach are kept. They guide the next step but prove nothing. */
  static final double STAND_INS = 0.4;

  private static final int PRIORITY = 0;
  private static final int SIGNED_DISTANCE = 1;
  private static final int WEIGHT = 2;
  static final int HEADER = 3;

  private final int[] lines;
  private final int stride;
  private final int capacity;
  private double[] rows = new double[0];
  private int size;
  private double reach;

  /** A partition's rows. Java serialization copies bytes in bulk, and doubles one by one. */
  record Part(byte[] rows, double reach) implements Serializable {
    DoubleBuffer view() {
      return ByteBuffer.wrap(rows).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }
  }

  PrioritySampler(int[] lines, int capacity) {
    this.lines = lines;
    this.stride = HEADER + lines.length;
    this.capacity = capacity;
    this.reach = Double.POSITIVE_INFINITY;
  }

  /** Only a row whose priority is below this may be kept. */
  double reach() {
    return reach;
  }

  /** The distance is negative for a row below the threshold. */
  void keep(Batch batch, int row, double priority, double signedDistance, double weight) {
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
    reach = Quickselect.smallest(priorities, size, capacity);
    int kept = 0;
    for (int row = 0; row < size; row++) {
      if (rows[row * stride + PRIORITY] < reach) {
        System.arraycopy(rows, row * stride, rows, kept++ * stride, stride);
      }
    }
    size = kept;
  }

  Part finish() {
    if (size > capacity) {
      trim();
    }
    Part part = new Part(new byte[Math.multiplyExact(size * stride, Double.BYTES)], reach);
    part.view().put(rows, 0, size * stride);
    return part;
  }

  /** Joins the partitions' rows, in order, keeping no more than the budget. */
  static Sample merge(List<Part> parts, int width, int budget, double meanWeight) {
    int stride = HEADER + width;
    double reach = parts.stream().mapToDouble(Part::reach).min().orElse(Double.POSITIVE_INFINITY);
    double[] priorities =
        new double[parts.stream().mapToInt(part -> part.view().capacity() / stride).sum()];
    int count = listPriorities(parts, stride, reach, priorities);
    if (count > budget) {
      reach = Quickselect.smallest(priorities, count, budget);
      count = listPriorities(parts, stride, reach, priorities);
    }
    Sample sample =
        new Sample(
            width,
            new double[Math.multiplyExact(count, width)],
            new double[count],
            new double[count],
            new boolean[count],
            reach);
    int row = 0;
    for (Part part : parts) {
      row = copy(part.view(), sample, row, meanWeight);
    }
    return sample;
  }

  private static int listPriorities(List<Part> parts, int stride, double reach, double[] target) {
    int count = 0;
    for (Part part : parts) {
      DoubleBuffer view = part.view();
      for (int at = 0; at < view.capacity(); at += stride) {
        target[count] = view.get(at + PRIORITY);
        count += target[count] < reach ? 1 : 0;
      }
    }
    return count;
  }

  private static int copy(DoubleBuffer view, Sample sample, int first, double meanWeight) {
    int width = sample.width();
    double reach = sample.reach();
    int row = first;
    for (int at = 0; at < view.capacity(); at += HEADER + width) {
      if (view.get(at + PRIORITY) < reach) {
        double distance = Math.abs(view.get(at + SIGNED_DISTANCE));
        double weight = view.get(at + WEIGHT);
        sample.own()[row] = weight;
        sample.weights()[row] =
            distance < reach
                ? weight
                : Math.max(weight, meanWeight * distance / (STAND_INS * reach));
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
