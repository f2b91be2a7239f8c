package io.tailbound.analysis;

import io.tailbound.problem.EventCondition;
import io.tailbound.problem.Limit;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Events;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A year-event loss table in memory, with its figures straight from their definitions.
 *
 * @param weights one for each year
 * @param conditions those of the problem that it will be scanned for
 */
record EventBook(
    int width, double[] weights, List<Loss> losses, int partitions, List<EventCondition> conditions)
    implements ScenarioTable {

  record Loss(int year, int event, String zone, int line, double amount) {
    boolean meets(EventCondition condition) {
      return condition == null || condition.where().get("zone").contains(zone);
    }
  }

  static EventBook of(int width, int years, List<Loss> losses) {
    double[] weights = new double[years];
    Arrays.fill(weights, 1);
    return new EventBook(width, weights, losses, 1, List.of());
  }

  EventBook scannedFor(ResolvedProblem problem) {
    return new EventBook(width, weights, losses, partitions, problem.eventConditions());
  }

  @Override
  public List<String> lines() {
    return Tables.names(width);
  }

  @Override
  public String name() {
    return "the book";
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    Map<Integer, List<Loss>> byYear = losses.stream().collect(Collectors.groupingBy(Loss::year));
    boolean weighted = Arrays.stream(weights).anyMatch(weight -> weight != 1);
    List<P> parts = new ArrayList<>();
    for (int partition = 0; partition < partitions; partition++) {
      if (scan.reads(partition, partitions)) {
        Accumulator<P> accumulator = scan.start(partition, partitions);
        SparseBatch batch = new SparseBatch(width, weighted, false, new Events());
        int end = weights.length * (partition + 1) / partitions;
        boolean wanted = true;
        for (int year = weights.length * partition / partitions; wanted && year < end; year++) {
          int row = write(byYear.getOrDefault(year, List.of()), batch);
          if (weighted) {
            batch.weights()[row] = weights[year];
          }
          if (batch.isFull() || year == end - 1) {
            wanted = accumulator.add(batch);
            batch.clear();
          }
        }
        parts.add(accumulator.finish());
      }
    }
    return parts;
  }

  private int write(List<Loss> year, SparseBatch batch) {
    Map<String, List<Loss>> parts =
        year.stream()
            .collect(
                Collectors.groupingBy(
                    l -> l.event + " " + l.zone, TreeMap::new, Collectors.toList()));
    for (List<Loss> part : parts.values()) {
      byLine(part).forEach(batch.events()::addCell);
      long met =
          IntStream.range(0, conditions.size())
              .mapToLong(k -> part.get(0).meets(conditions.get(k)) ? 1L << k : 0)
              .sum();
      batch.events().endPart("event" + part.get(0).event, met);
    }
    batch.events().endScenario();
    byLine(year).forEach(batch::addCell);
    return batch.endRow();
  }

  private static Map<Integer, Double> byLine(List<Loss> some) {
    return some.stream()
        .collect(Collectors.toMap(Loss::line, Loss::amount, Double::sum, TreeMap::new));
  }

  double expectedResult(ResolvedProblem problem, double[] mix) {
    double total = Arrays.stream(weights).sum();
    return IntStream.range(0, width)
            .mapToDouble(j -> problem.lines().get(j).premium() * mix[j])
            .sum()
        - losses.stream().mapToDouble(l -> weights[l.year] * l.amount * mix[l.line]).sum() / total;
  }

  /** Each year's loss under a limit. */
  double[] yearly(ResolvedProblem problem, Limit limit, double[] mix) {
    double[] own = new double[width];
    limit.lines().forEach(line -> own[line] = mix[line]);
    double[] yearly = new double[weights.length];
    losses.stream()
        .filter(loss -> loss.meets(limit.events()))
        .collect(
            Collectors.toMap(
                l -> List.of(l.year, l.event), l -> l.amount * own[l.line], Double::sum))
        .forEach(
            (key, loss) -> {
              double known = yearly[key.get(0)];
              yearly[key.get(0)] =
                  limit.basis() == LossBasis.OCCURRENCE ? Math.max(known, loss) : known + loss;
            });
    double premium =
        IntStream.range(0, width).mapToDouble(j -> problem.lines().get(j).premium() * own[j]).sum();
    double mean =
        IntStream.range(0, yearly.length).mapToDouble(y -> weights[y] * yearly[y]).sum()
            / Arrays.stream(weights).sum();
    double takenOff = limit.aboveMean() ? mean : limit.needsEvents() ? 0 : premium;
    return Arrays.stream(yearly).map(loss -> loss - takenOff).toArray();
  }

  /** The VaR and the CVaR, by sorting. */
  double[] tail(ResolvedProblem problem, Limit limit, double[] mix) {
    double[] yearly = yearly(problem, limit, mix);
    double total = Arrays.stream(weights).sum();
    double left = 1 - limit.alpha();
    double[] figures = new double[2];
    for (int year :
        IntStream.range(0, yearly.length)
            .boxed()
            .sorted(Comparator.comparingDouble(y -> -yearly[y]))
            .toList()) {
      if (left >= -1e-12 && weights[year] > 0) {
        figures[0] = yearly[year];
        figures[1] +=
            yearly[year] * Math.max(0, Math.min(left, weights[year] / total)) / (1 - limit.alpha());
        left -= weights[year] / total;
      }
    }
    return figures;
  }
}
