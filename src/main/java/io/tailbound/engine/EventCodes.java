package io.tailbound.engine;

import io.tailbound.layout.EventColumns;
import io.tailbound.layout.EventGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Numbers the pairs of event and labels that one thread meets in a table's rows. */
public final class EventCodes {
  /** About the heap that one code takes, with its tag and its event's name, in bytes. */
  public static final int BYTES_EACH = 150;

  private final RowBlock block;
  private final JointCodes events;
  private final JointCodes labels;
  private final int shown;
  private final LongCodes pairs = new LongCodes();
  private final int[] eventOf = new int[RowBlock.ROWS];

  /** For each code, the tag of its event, which meets no condition yet. */
  private final List<EventTag> tags = new ArrayList<>();

  private final BitSet unnamed = new BitSet();

  /** The cells of each combination of labels that some row has had, by its joint code. */
  private final Map<Integer, List<String>> labelsSeen = new HashMap<>();

  /** The columns are the block's keys from the first on. */
  public EventCodes(RowBlock block, int first, EventColumns columns) {
    this.block = block;
    shown = columns.shown();
    int eventColumns = columns.event().size();
    events = new JointCodes(block.keys(first, eventColumns));
    labels = new JointCodes(block.keys(first + eventColumns, columns.labels().size()));
  }

  public int size() {
    return pairs.size();
  }

  /** Writes the code of each row in the block. */
  public void encode(int[] codes) {
    events.encode(eventOf, block.size());
    labels.encode(codes, block.size());
    pairs.pair(codes, eventOf, block.size());
    for (int code = tags.size(); code < pairs.size(); code++) {
      tags.add(EventTag.of(events.cells((int) pairs.value(code)), shown, 0));
      unnamed.set(code, shown > 0 && tags.get(code).event().isEmpty());
      labelsSeen.computeIfAbsent(
          labelsOf(code),
          joint -> labels.cells(joint).stream().map(cell -> Objects.toString(cell, "")).toList());
    }
  }

  /** Whether the rows of this code leave their event empty, in a table that has its columns. */
  public boolean isUnnamed(int code) {
    return unnamed.get(code);
  }

  /** The combinations of labels that rows have had. An empty cell is empty text. */
  public List<List<String>> labels() {
    return List.copyOf(labelsSeen.values());
  }

  /** The tag of each code. */
  public EventTag[] tags(EventGroups groups) {
    Map<List<String>, Integer> numbers = groups.numbers();
    Map<Integer, Long> met = new HashMap<>();
    labelsSeen.forEach(
        (joint, cells) ->
            met.put(joint, groups.conditions().get(Objects.requireNonNull(numbers.get(cells)))));
    EventTag[] all = new EventTag[tags.size()];
    Arrays.setAll(
        all, code -> tags.get(code).meeting(Objects.requireNonNull(met.get(labelsOf(code)))));
    return all;
  }

  private int labelsOf(int code) {
    return (int) (pairs.value(code) >> Integer.SIZE);
  }
}
