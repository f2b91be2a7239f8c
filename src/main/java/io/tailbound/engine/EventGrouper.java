package io.tailbound.engine;

import io.tailbound.table.Events;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the rows of one scenario after another into its events. The result does not depend on the
 * order of the rows. It serves one thread.
 */
public final class EventGrouper {
  private final LineSort sort = new LineSort();
  private Map<EventTag, Part> parts = new HashMap<>();
  private @Nullable Part last;

  /** The scenario's rows as they came. */
  private Part[] partOf = {};

  private int[] lines = {};
  private double[] values = {};
  private int size;

  /** The same rows, part by part. */
  private int[] placedLines = {};

  private double[] placedValues = {};

  /** The rows of one tag, and where they lie once they are placed. */
  private static final class Part {
    final EventTag tag;
    int rows;
    int end;

    Part(EventTag tag) {
      this.tag = tag;
    }
  }

  public void add(EventTag tag, int line, double value) {
    if (size == lines.length) {
      partOf = Arrays.copyOf(partOf, 2 * size + 16);
      lines = Arrays.copyOf(lines, partOf.length);
      values = Arrays.copyOf(values, partOf.length);
      placedLines = new int[partOf.length];
      placedValues = new double[partOf.length];
    }
    Part part = last != null && last.tag.equals(tag) ? last : parts.computeIfAbsent(tag, Part::new);
    last = part;
    part.rows++;
    partOf[size] = part;
    lines[size] = line;
    values[size++] = value;
  }

  /** Writes the rows that were added as one scenario, and starts on the next. */
  public void endScenario(Events to) {
    List<Part> ordered = new ArrayList<>(parts.values());
    ordered.sort(Comparator.comparing(part -> part.tag));
    place(ordered);
    EventTag before = null;
    int repeats = 1;
    for (Part part : ordered) {
      int from = part.end - part.rows;
      int end = sort.addUp(placedLines, placedValues, from, part.end);
      if (end > from) {
        if (before == null || !before.event().equals(part.tag.event())) {
          repeats = 1;
        } else if (!before.isSameEvent(part.tag)) {
          repeats++;
        }
        before = part.tag;
        to.addCells(placedLines, placedValues, from, end);
        // A scan tells the events of a scenario apart by their names.
        String name = repeats == 1 ? before.event() : before.event() + " (" + repeats + ")";
        to.endPart(name, before.conditions());
      }
    }
    to.endScenario();
    parts = new HashMap<>();
    last = null;
    size = 0;
  }

  /** Whether some sum so far is not finite. */
  boolean overflowed() {
    return sort.overflowed();
  }

  private void place(List<Part> ordered) {
    int next = 0;
    for (Part part : ordered) {
      part.end = next;
      next += part.rows;
    }
    for (int row = 0; row < size; row++) {
      int place = partOf[row].end++;
      placedLines[place] = lines[row];
      placedValues[place] = values[row];
    }
  }
}
