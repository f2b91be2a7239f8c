package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Events;
import io.tailbound.table.Scan;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Sums each event's loss to one mix over the scenarios in each tail. On the occurrence basis only a
 * scenario's largest event counts.
 *
 * @param thresholds each tail's VaR, before any mean is taken off
 * @param ties for each tail, a loss this close to the threshold is tied with it
 */
public record EventScan(
    List<TailSpec> tails, double[] exposures, double[] thresholds, double[] ties)
    implements Scan<EventScan.Part> {

  /** A partition that meets twice this many events forgets all but the largest. */
  private static final int MOST_EVENTS = 20_000;

  /** One partition's sums, for each tail. */
  public static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Sums[] above;
    private final Sums[] tied;

    Part(int tails) {
      above = IntStream.range(0, tails).mapToObj(tail -> new Sums()).toArray(Sums[]::new);
      tied = IntStream.range(0, tails).mapToObj(tail -> new Sums()).toArray(Sums[]::new);
    }
  }

  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1L;
    private final HashMap<String, Double> losses = new HashMap<>();
    private double weight;
    private double total;

    void add(String event, double loss) {
      total += loss;
      losses.merge(event, loss, Double::sum);
      if (losses.size() > 2 * MOST_EVENTS) {
        largestFirst(losses).stream()
            .skip(MOST_EVENTS)
            .forEach(small -> losses.remove(small.getKey()));
      }
    }
  }

  @Override
  public boolean reads(int partition, int partitions) {
    return true;
  }

  @Override
  public Accumulator<Part> start(int partition, int partitions) {
    Part part = new Part(tails.size());
    double[][] own = tails.stream().map(spec -> spec.only(exposures)).toArray(double[][]::new);
    return new Accumulator<>() {
      @Override
      public boolean add(Batch batch) {
        for (int tail = 0; tail < own.length; tail++) {
          addTail((SparseBatch) batch, tail, own[tail], part);
        }
        return true;
      }

      @Override
      public Part finish() {
        return part;
      }
    };
  }

  private void addTail(SparseBatch batch, int tail, double[] own, Part to) {
    TailSpec spec = tails.get(tail);
    Events events = Objects.requireNonNull(batch.events());
    double[] weights = batch.weights();
    double premium = spec.usesEvents() ? 0 : Kernels.dot(batch.offsets(), own);
    EventLosses scenario = new EventLosses(spec, own);
    for (int row = 0; row < batch.size(); row++) {
      double excess = scenario.read(events, row) - premium - thresholds[tail];
      if (excess >= -ties[tail]) {
        Sums sums = excess > ties[tail] ? to.above[tail] : to.tied[tail];
        double weight = weights == null ? 1 : weights[row];
        sums.weight += weight;
        scenario.forEach((event, loss) -> sums.add(event, weight * loss));
      }
    }
  }

  /**
   * A tail's mean loss, before any premium or mean is taken off.
   *
   * @param events what each adds to it, largest first. Small ones may be missing
   */
  public record TailLoss(double total, List<Map.Entry<String, Double>> events) {}

  /** Tied scenarios fill the tail evenly. */
  public static TailLoss merge(List<Part> parts, int tail, double tailWeight) {
    double above = parts.stream().mapToDouble(part -> part.above[tail].weight).sum();
    double tied = parts.stream().mapToDouble(part -> part.tied[tail].weight).sum();
    double share = tied > 0 ? Math.max(0, tailWeight - above) / tied : 0;
    Sums all = new Sums();
    for (Part part : parts) {
      part.above[tail].losses.forEach((event, loss) -> all.add(event, loss / tailWeight));
      part.tied[tail].losses.forEach((event, loss) -> all.add(event, share * loss / tailWeight));
    }
    double total =
        parts.stream().mapToDouble(p -> p.above[tail].total + share * p.tied[tail].total).sum();
    return new TailLoss(total / tailWeight, largestFirst(all.losses));
  }

  private static List<Map.Entry<String, Double>> largestFirst(Map<String, Double> losses) {
    return losses.entrySet().stream()
        .map(entry -> Map.entry(entry.getKey(), entry.getValue()))
        .sorted(
            Map.Entry.<String, Double>comparingByValue(Comparator.reverseOrder())
                .thenComparing(Map.Entry.comparingByKey()))
        .toList();
  }
}
