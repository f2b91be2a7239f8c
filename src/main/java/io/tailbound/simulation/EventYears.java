package io.tailbound.simulation;

import io.tailbound.input.InputException;
import io.tailbound.input.Numbers;
import io.tailbound.layout.EventLossTable;
import io.tailbound.layout.EventLossTable.Event;
import io.tailbound.layout.EventLossTable.Loss;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Years that are drawn from an event loss table. A year's count of events is Poisson with the sum
 * of the rates, and each is an event in proportion to its rate. That is the same as an independent
 * Poisson count for every event. A year depends on the seed and its own number alone.
 */
public final class EventYears implements Serializable {
  private static final long serialVersionUID = 1L;

  /** More events in a year than any model has, and a sign that the column is not a rate. */
  private static final double MAX_RATE = 1e5;

  /** About this many rows make a partition. */
  private static final double ROWS_PER_PARTITION = 4e6;

  private static final int LEAST_PARTITIONS = 4;
  private static final int MOST_PARTITIONS = 100_000;

  private final EventLossTable table;
  private final long years;
  private final long seed;

  /** The sum of the rates up to each event. */
  private final double[] cumulative;

  /**
   * One line's loss in one occurrence.
   *
   * @param year from 1
   * @param occurrence from 1 within the year, since one event may occur twice
   */
  public record Hit(
      long year, int occurrence, String event, String line, double loss, List<String> labels) {}

  public EventYears(EventLossTable table, long years, long seed) {
    Simulation.requireRows(years);
    this.table = table;
    this.years = years;
    this.seed = seed;
    cumulative = table.events().stream().mapToDouble(Event::rate).toArray();
    for (int event = 1; event < cumulative.length; event++) {
      cumulative[event] += cumulative[event - 1];
    }
    if (!(rate() > 0 && rate() <= MAX_RATE)) {
      throw new InputException(
          "The events' rates add up to %s a year, but must be above 0 and at most %s. Check their column."
              .formatted(Numbers.show(rate()), Numbers.show(MAX_RATE)));
    }
  }

  public long years() {
    return years;
  }

  public List<String> lines() {
    return table.lines();
  }

  List<String> labels() {
    return table.labels();
  }

  /** The number of partitions, which depends on the table and the years alone. */
  int partitions() {
    double rows =
        years
            * table.events().stream()
                .mapToDouble(event -> event.rate() * event.losses().size())
                .sum();
    long bySize = Math.max(LEAST_PARTITIONS, (long) (rows / ROWS_PER_PARTITION));
    return (int) Math.min(Math.min(years, MOST_PARTITIONS), bySize);
  }

  /** The losses of one partition's years, in order. They are drawn as they are asked for. */
  Iterator<Hit> partition(int index, int partitions) {
    long end = years * (index + 1) / partitions;
    return new Iterator<>() {
      private long drawn = years * index / partitions;
      private Iterator<Hit> hits = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!hits.hasNext() && drawn < end) {
          hits = year(++drawn).iterator();
        }
        return hits.hasNext();
      }

      @Override
      public Hit next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return hits.next();
      }
    };
  }

  /**
   * The losses of one year. An occurrence has one normal score that its lines share, on which each
   * loads by the correlated share of its standard deviation.
   */
  public List<Hit> year(long year) {
    UniformRandomProvider random = Seeds.generator(seed, year);
    int count = PoissonSampler.of(random, rate()).sample();
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    List<Hit> hits = new ArrayList<>();
    for (int occurrence = 1; occurrence <= count; occurrence++) {
      Event event = eventAt(random.nextDouble() * rate());
      double shared = normal.sample();
      for (Loss loss : event.losses()) {
        double loading = loss.sd() > 0 ? loss.correlated() / loss.sd() : 0;
        double score = loading * shared + Math.sqrt(1 - loading * loading) * normal.sample();
        hits.add(
            new Hit(
                year,
                occurrence,
                event.name(),
                table.lines().get(loss.line()),
                SecondaryUncertainty.lossAt(loss, Scores.cutOff(score)),
                loss.labels()));
      }
    }
    return hits;
  }

  /** The first event whose cumulative rate is above a point, so never one with a rate of 0. */
  private Event eventAt(double point) {
    int low = 0;
    int high = cumulative.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cumulative[middle] > point) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return table.events().get(low);
  }

  private double rate() {
    return cumulative[cumulative.length - 1];
  }
}
