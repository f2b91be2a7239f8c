package io.tailbound.engine;

import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Events;
import io.tailbound.table.Scan;
import io.tailbound.table.SparseBatch;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * Returns each scenario as a map. "EVENT CONDITIONS LINE" gives the value of a part's cell, "sum
 * LINE" that of the scenario's ordinary row, and "weight" any weight.
 */
public record EventScan(List<String> lines) implements Scan<ArrayList<Map<String, Double>>> {
  public static List<Map<String, Double>> of(Scenarios scenarios) {
    try (scenarios) {
      EventScan scan = new EventScan(List.copyOf(scenarios.table().lines()));
      return scenarios.table().run(scan).stream().flatMap(List::stream).toList();
    }
  }

  @Override
  public boolean reads(int partition, int partitions) {
    return true;
  }

  @Override
  public Accumulator<ArrayList<Map<String, Double>>> start(int partition, int partitions) {
    ArrayList<Map<String, Double>> scenarios = new ArrayList<>();
    return new Accumulator<>() {
      @Override
      public boolean add(Batch batch) {
        for (int row = 0; row < batch.size(); row++) {
          scenarios.add(scenario((SparseBatch) batch, row));
        }
        batch.shift(new double[batch.width()], -1); // Any accumulator may overwrite the batch.
        return true;
      }

      @Override
      public ArrayList<Map<String, Double>> finish() {
        return scenarios;
      }
    };
  }

  private Map<String, Double> scenario(SparseBatch batch, int row) {
    Events events = Objects.requireNonNull(batch.events());
    require(events.scenarios() == batch.size(), "The events are not those of the batch.");
    Map<String, Double> cells = new TreeMap<>();
    Set<String> met = new HashSet<>();
    for (int part = events.firstPart(row); part < events.firstPart(row + 1); part++) {
      String event = events.event(part);
      require(
          met.add(event) || event.equals(events.event(part - 1)), "An event's parts lie apart.");
      int last = -1;
      for (int cell = events.firstCell(part); cell < events.firstCell(part + 1); cell++) {
        require(events.lines()[cell] > last, "The lines of a part do not ascend.");
        last = events.lines()[cell];
        String key = event + " " + events.conditions(part) + " " + lines.get(last);
        cells.merge(key, events.values()[cell], Double::sum);
      }
    }
    for (int cell = batch.starts()[row]; cell < batch.starts()[row + 1]; cell++) {
      cells.put("sum " + lines.get(batch.lines()[cell]), batch.values()[cell]);
    }
    if (batch.weights() != null) {
      cells.put("weight", batch.weights()[row]);
    }
    cells.values().removeIf(value -> value == 0);
    return cells;
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new AssertionError(fault);
    }
  }
}
