package io.tailbound.layout;

import io.tailbound.problem.Values;
import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The signs and the sentinels among the values of some rows, line by line. */
public final class ValueProfile implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Losses have a few recoveries, but results are negative more often than this share. */
  private static final double RARE = 0.05;

  /** Values within this share of a sentinel show how often it would come up by chance. */
  private static final double NEAR = 0.1;

  /** The sentinels lie just above minus these powers of ten. */
  private static final double[] POWERS = {1e2, 1e3, 1e4, 1e5, 1e6, 1e7};

  private final long[] negative;
  private final long[] positive;
  private final double[] highest;

  /** Each line's lowest value that is not a sentinel, or 0. */
  private final double[] lowest;

  /** For each line and power, the other values near its sentinels. */
  private final int[] near;

  private final Map<Integer, Map<Float, Integer>> sentinels = new TreeMap<>();

  public ValueProfile(int lines) {
    negative = new long[lines];
    positive = new long[lines];
    highest = new double[lines];
    lowest = new double[lines];
    near = new int[lines * POWERS.length];
  }

  /** Takes a batch as a runner gives it, in which an absent cell is 0. */
  public void add(Batch batch) {
    if (batch instanceof SparseBatch sparse) {
      for (int cell = 0; cell < sparse.starts()[batch.size()]; cell++) {
        add(sparse.lines()[cell], sparse.values()[cell]);
      }
      return;
    }
    for (int line = 0; line < negative.length; line++) {
      double[] values = ((DenseBatch) batch).columns()[line];
      for (int row = 0; row < batch.size(); row++) {
        add(line, values[row]);
      }
    }
  }

  private void add(int line, double value) {
    if (value > 0) {
      positive[line]++;
      highest[line] = Math.max(highest[line], value);
    } else if (value < 0) {
      addNegative(line, value);
    }
  }

  private void addNegative(int line, double value) {
    int power = powerNear(value);
    if (power >= 0 && Sentinels.includes(value)) {
      sentinels
          .computeIfAbsent(line, first -> new TreeMap<>())
          .merge((float) value, 1, Integer::sum);
      return;
    }
    negative[line]++;
    lowest[line] = Math.min(lowest[line], value);
    if (power >= 0) {
      near[line * POWERS.length + power]++;
    }
  }

  private static int powerNear(double value) {
    for (int power = 0; power < POWERS.length && -value >= (1 - NEAR) * POWERS[power]; power++) {
      if (-value <= (1 + NEAR) * POWERS[power]) {
        return power;
      }
    }
    return -1;
  }

  /** The profile of all the parts' rows. */
  public static ValueProfile merged(int lines, List<ValueProfile> parts) {
    ValueProfile all = new ValueProfile(lines);
    for (ValueProfile part : parts) {
      for (int line = 0; line < lines; line++) {
        all.negative[line] += part.negative[line];
        all.positive[line] += part.positive[line];
        all.highest[line] = Math.max(all.highest[line], part.highest[line]);
        all.lowest[line] = Math.min(all.lowest[line], part.lowest[line]);
      }
      Arrays.setAll(all.near, at -> all.near[at] + part.near[at]);
      part.sentinels.forEach(
          (line, counts) ->
              counts.forEach(
                  (value, count) ->
                      all.sentinels
                          .computeIfAbsent(line, first -> new TreeMap<>())
                          .merge(value, count, Integer::sum)));
    }
    return all;
  }

  /**
   * Whether most lines are seldom negative, and never by as much as they are positive. The result
   * of a remote layer is seldom negative too, but then by far more.
   */
  public boolean looksLikeLosses() {
    return most(line -> negative[line] <= RARE * positive[line] && -lowest[line] < highest[line]);
  }

  /** A warning if the signs do not fit what the problem says that the values are. */
  Optional<String> signWarning(Values values) {
    if (values == Values.RESULTS && looksLikeLosses()) {
      return Optional.of(
          "The values are hardly ever negative, as losses are, but are read as results, in which a"
              + " positive number is a profit. If they are losses, set scenarios.values to losses.");
    }
    if (values == Values.LOSSES && most(line -> -lowest[line] > 2 * highest[line])) {
      return Optional.of(
          "The largest values are negative, as the losses among results are, but scenarios.values is"
              + " losses, so they are read as gains. If they are losses, set scenarios.values to results.");
    }
    return Optional.empty();
  }

  /** A warning of the lines in which a sentinel stands out. */
  Optional<String> sentinelWarning(List<String> lines) {
    Map<String, Float> found = new TreeMap<>();
    sentinels.forEach(
        (line, counts) ->
            counts.forEach(
                (value, count) -> {
                  if (standsOut(line, value, count)) {
                    found.putIfAbsent(lines.get(line), value);
                  }
                }));
    return found.values().stream()
        .findFirst()
        .map(value -> Sentinels.warning(value, List.copyOf(found.keySet())));
  }

  /** It lies far below all other values, or comes up ten times as often as its neighbours do. */
  private boolean standsOut(int line, float value, int count) {
    double step = value % 1 == 0 ? 1 : 0.1;
    double byChance = near[line * POWERS.length + powerNear(value)] * step / (2 * NEAR * -value);
    return lowest[line] > value / 2 || count > 2 + 10 * byChance;
  }

  /** Whether more than half of the lines that are not always 0 pass a test. */
  private boolean most(IntPredicate test) {
    int[] lines =
        IntStream.range(0, negative.length)
            .filter(line -> negative[line] + positive[line] > 0)
            .toArray();
    return 2 * Arrays.stream(lines).filter(test).count() > lines.length;
  }
}
