package io.tailbound.engine;

import io.tailbound.table.Events;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Adds up the rows of one scenario after another into its events. The result does not depend on the
 * order of the rows. It serves one thread.
 */
public final class EventGrouper {
  /** So many of a scenario's tags are found by their identity, which spares hashing each row. */
  private static final int FEW_TAGS = 16;

  private final LineSort sort = new LineSort();
  private Map<EventTag, Part> parts = new HashMap<>();
  private final EventTag[] firstTags = new EventTag[FEW_TAGS];
  private final Part[] firstParts = new Part[FEW_TAGS];
  private int firsts;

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
    Part part = partOf(tag);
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
    firsts = 0;
    size = 0;
  }

  /** Whether some sum so far is not finite. */
  boolean overflowed() {
    return sort.overflowed();
  }

  @SuppressWarnings(
      "ReferenceEquality") // An equal tag that is another object is found by its hash.
  private Part partOf(EventTag tag) {
    for (int i = 0; i < firsts; i++) {
      if (firstTags[i] == tag) {
        return firstParts[i];
      }
    }
    Part part = parts.computeIfAbsent(tag, Part::new);
    if (firsts < FEW_TAGS) {
      firstTags[firsts] = tag;
      firstParts[firsts++] = part;
    }
    return part;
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
