package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Events;
import java.util.Arrays;

/**
 * Takes from a scenario's events what counts under one limit. The outcome has a part for each event
 * on the occurrence basis, and one for them all on the aggregate basis. Empty parts are left out.
 */
final class EventFilter {
  private final TailSpec spec;
  private final int[] columnOfLine;
  private final double[] sums;
  private final boolean[] isTouched;
  private final int[] touched;
  private int count;
  private boolean ascending = true;

  EventFilter(TailSpec spec, int width) {
    this.spec = spec;
    columnOfLine = Kernels.positions(spec.lines(), width);
    sums = new double[width];
    isTouched = new boolean[width];
    touched = new int[width];
  }

  /** Adds what counts of one scenario to the target, as a scenario. */
  void copy(Events from, int scenario, Events to) {
    String open = "";
    for (int part = from.firstPart(scenario); part < from.firstPart(scenario + 1); part++) {
      if (spec.condition() == TailSpec.ALL_ROWS || from.meets(part, spec.condition())) {
        if (spec.occurrence() && !from.event(part).equals(open)) {
          endPart(open, to);
          open = from.event(part);
        }
        add(from, part);
      }
    }
    endPart(open, to);
    to.endScenario();
  }

  private void add(Events from, int part) {
    int[] lines = from.lines();
    double[] values = from.values();
    ascending = count == 0;
    for (int cell = from.firstCell(part); cell < from.firstCell(part + 1); cell++) {
      int line = lines[cell];
      if (columnOfLine[line] >= 0) {
        sums[line] += values[cell];
        if (!isTouched[line]) {
          isTouched[line] = true;
          touched[count++] = line;
        }
      }
    }
  }

  private void endPart(String event, Events to) {
    if (count == 0) {
      return;
    }
    if (!ascending) {
      Arrays.sort(touched, 0, count);
    }
    for (int k = 0; k < count; k++) {
      int line = touched[k];
      to.addCell(line, sums[line]);
      sums[line] = 0;
      isTouched[line] = false;
    }
    to.endPart(event, 0);
    count = 0;
  }

  /** The part of a filtered scenario that loses most, the first of equals; -1 if it has none. */
  static int largest(Events filtered, int scenario, double[] exposures) {
    int largest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int p = filtered.firstPart(scenario); p < filtered.firstPart(scenario + 1); p++) {
      double result = filtered.combine(p, exposures);
      if (result < least) {
        least = result;
        largest = p;
      }
    }
    return largest;
  }
}
