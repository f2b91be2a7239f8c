package io.tailbound.scan;

import io.tailbound.table.Events;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;

/** One mix's loss from each event of a scenario, in the rows that count under a limit. */
final class EventLosses {
  private final TailSpec spec;
  private final double[] exposures;
  private String[] names = new String[16];
  private double[] losses = new double[16];
  private int count;

  /** The exposures are 0 for each line that the limit does not cover. */
  EventLosses(TailSpec spec, double[] exposures) {
    this.spec = spec;
    this.exposures = exposures;
  }

  /** Takes a scenario, and returns its loss before any premium. */
  double read(Events events, int scenario) {
    count = 0;
    for (int part = events.firstPart(scenario); part < events.firstPart(scenario + 1); part++) {
      if (spec.condition() == TailSpec.ALL_ROWS || events.meets(part, spec.condition())) {
        if (count == 0 || !names[count - 1].equals(events.event(part))) {
          open(events.event(part));
        }
        losses[count - 1] -= events.combine(part, exposures);
      }
    }
    double loss = 0;
    for (int k = 0; k < count; k++) {
      loss = spec.occurrence() ? Math.max(loss, losses[k]) : loss + losses[k];
    }
    return loss;
  }

  private void open(String event) {
    if (count == names.length) {
      names = Arrays.copyOf(names, 2 * count);
      losses = Arrays.copyOf(losses, 2 * count);
    }
    names[count] = event;
    losses[count++] = 0;
  }

  /** Gives each event that is part of the last scenario's loss. */
  void forEach(ObjDoubleConsumer<String> action) {
    int largest = -1;
    for (int k = 0; k < count; k++) {
      if (!spec.occurrence()) {
        action.accept(names[k], losses[k]);
      } else if (losses[k] > (largest < 0 ? 0 : losses[largest])) {
        largest = k;
      }
    }
    if (largest >= 0) {
      action.accept(names[largest], losses[largest]);
    }
  }
}
