package io.tailbound.engine;

import io.tailbound.layout.LongRows;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the scenarios that several threads have met in the order of their keys, so that neither
 * the order of the rows nor the number of threads matters.
 */
public final class ScenarioOrder {
  private final List<ScenarioCodes> parts;
  private final int[][] seen;

  /** For each part and code, the scenario's number. */
  private final int[][] numbers;

  private final double[] weights;
  private @Nullable String weightClash;

  private record Keyed(List<@Nullable Object> keys, int part, int code) {}

  public ScenarioOrder(List<ScenarioCodes> parts) {
    this.parts = parts;
    seen = parts.stream().map(part -> part.seen().toArray()).toArray(int[][]::new);
    numbers = parts.stream().map(part -> new int[part.size()]).toArray(int[][]::new);
    weights = new double[parts.get(0).hasWholeKeys() ? numberByValue() : numberByKeys()];
    Arrays.fill(weights, Double.NaN);
    for (int part = 0; part < seen.length; part++) {
      for (int code : seen[part]) {
        weigh(parts.get(part), code, numbers[part][code]);
      }
    }
  }

  /** The number of the scenario that each of a part's codes stands for. */
  public int[] numbers(int part) {
    return numbers[part];
  }

  /** Each scenario's weight, which is 1 in a table that has none. */
  public double[] weights() {
    return weights;
  }

  public LongRows.Seen seen(boolean weighted) {
    return new LongRows.Seen(weights.length, weighted ? totalWeight() : 0, weightClash);
  }

  /** The usual case, a year stored as a whole number, needs no object for each scenario. */
  private int numberByValue() {
    LongCodes distinct = new LongCodes();
    for (int part = 0; part < seen.length; part++) {
      for (int code : seen[part]) {
        numbers[part][code] = distinct.code(parts.get(part).wholeKey(code));
      }
    }
    int[] ranks = distinct.ranks();
    for (int[] ofPart : numbers) {
      for (int code = 0; code < ofPart.length; code++) {
        ofPart[code] = ranks[ofPart[code]];
      }
    }
    return ranks.length;
  }

  private int numberByKeys() {
    List<Keyed> all = new ArrayList<>();
    for (int part = 0; part < seen.length; part++) {
      for (int code : seen[part]) {
        all.add(new Keyed(parts.get(part).keysOf(code), part, code));
      }
    }
    Comparator<Keyed> order = Comparator.comparing(Keyed::keys, LongCells::compare);
    all.sort(order);
    int count = 0;
    for (int i = 0; i < all.size(); i++) {
      Keyed next = all.get(i);
      count += i == 0 || order.compare(all.get(i - 1), next) != 0 ? 1 : 0;
      numbers[next.part()][next.code()] = count - 1;
    }
    return count;
  }

  /** Of several clashes, the one whose keys come first as text is named, as on Spark. */
  private void weigh(ScenarioCodes part, int code, int number) {
    if (Double.isNaN(weights[number])) {
      weights[number] = part.weight(code);
    }
    if (part.clashes(code) || weights[number] != part.weight(code)) {
      String keys =
          part.keysOf(code).stream().map(String::valueOf).collect(Collectors.joining(", "));
      weightClash = weightClash == null || keys.compareTo(weightClash) < 0 ? keys : weightClash;
    }
  }

  private double totalWeight() {
    return Arrays.stream(weights)
        .mapToObj(weight -> BigDecimal.valueOf(Math.min(weight, LongRows.LARGEST_SUMMED_WEIGHT)))
        .map(weight -> weight.setScale(LongRows.WEIGHT_PLACES, RoundingMode.HALF_UP))
        .reduce(BigDecimal.ZERO, BigDecimal::add)
        .doubleValue();
  }
}
