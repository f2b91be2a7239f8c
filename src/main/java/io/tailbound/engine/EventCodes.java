package io.tailbound.engine;

import io.tailbound.layout.EventColumns;
import io.tailbound.layout.EventGroups;
import java.io.Serializable;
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

  /** The most codes that {@link #limitMemory} lets it remember. */
  private static final int MOST_CODES = 1 << 18;

  private final RowBlock block;
  private final JointCodes events;
  private final JointCodes labels;
  private final int shown;

  private final int[] eventOf = new int[RowBlock.ROWS];

  /** For an empty event and then for each, the code of its first row plus 1, or 0. */
  private int[] firstCodes = {};

  /** The codes of the pairs of an event and other labels than those of its first row. */
  private LongCodes laterPairs = new LongCodes();

  private int[] laterCodes = {};

  /** For each code, the joint code of its labels. */
  private int[] labelsOf = {};

  /** For each code, the tag of its event, which meets no condition yet. */
  private final List<EventTag> tags = new ArrayList<>();

  private final BitSet unnamed = new BitSet();

  /** The cells of each combination of labels that some row has had, by its joint code. */
  private final Map<Integer, List<String>> labelsSeen = new HashMap<>();

  /** How many columns of each kind {@link EventColumns} has, in a form that a task can be sent. */
  public record Widths(int event, int shown, int labels) implements Serializable {
    static Widths of(EventColumns columns) {
      return new Widths(columns.event().size(), columns.shown(), columns.labels().size());
    }
  }

  /** The columns are the block's keys from the first on. */
  EventCodes(RowBlock block, int first, Widths columns) {
    this.block = block;
    shown = columns.shown();

    events = new JointCodes(block.keys(first, columns.event()));
    labels = new JointCodes(block.keys(first + columns.event(), columns.labels()));
  }

  public int size() {
    return tags.size();
  }

  /** Writes the code of each row in the block. */
  void encode(int[] codes) {
    events.encode(eventOf, block.size());
    labels.encode(codes, block.size());
    if (events.size() >= firstCodes.length) {
      firstCodes = Arrays.copyOf(firstCodes, 2 * events.size() + 1);
    }
    for (int row = 0; row < block.size(); row++) {
      codes[row] = code(eventOf[row], codes[row]);
    }
  }

  boolean anyUnnamed() {
    return !unnamed.isEmpty();
  }

  /** Whether the rows of this code leave their event empty, in a table that has its columns. */
  boolean isUnnamed(int code) {
    return unnamed.get(code);
  }

  /** The combinations of labels that rows have had. An empty cell is empty text. */
  public List<List<String>> labels() {
    return List.copyOf(labelsSeen.values());
  }

  /** The tag of each code. */
  public EventTag[] tags(EventGroups groups) {
    Map<List<String>, Integer> numbers = groups.numbers();
    EventTag[] all = new EventTag[tags.size()];
    Arrays.setAll(
        all,
        code ->
            event(code)
                .meeting(groups.conditions().get(EventGroups.number(numbers, labels(code)))));
    return all;
  }

  /** The tag of a code's event, which meets no condition yet. */
  public EventTag event(int code) {
    return tags.get(code);
  }

  public List<String> labels(int code) {
    return Objects.requireNonNull(labelsSeen.get(labelsOf[code]));
  }

  /**
   * Between blocks, starts the numbering again if it has grown large, for a reader that passes its
   * events on. Returns whether it did.
   */
  public boolean limitMemory() {
    if (size() <= MOST_CODES) {
      return false;
    }
    events.forget();
    Arrays.fill(firstCodes, 0);
    laterPairs = new LongCodes();
    tags.clear();
    unnamed.clear();
    return true;
  }

  /** Most events have the same labels in all their rows, and then need no hashing. */
  private int code(int event, int labelled) {
    if (firstCodes[event + 1] == 0) {
      firstCodes[event + 1] = add(event, labelled) + 1;
    }
    int first = firstCodes[event + 1] - 1;
    if (labelsOf[first] == labelled) {
      return first;
    }
    int known = laterPairs.size();
    int pair = laterPairs.code(event, labelled);
    if (pair == known) {
      laterCodes = with(laterCodes, pair, add(event, labelled));
    }
    return laterCodes[pair];
  }

  private int add(int event, int labelled) {
    int code = tags.size();
    labelsOf = with(labelsOf, code, labelled);
    tags.add(EventTag.of(events.cells(event), shown, 0));
    if (shown > 0 && tags.get(code).event().isEmpty()) {
      unnamed.set(code);
    }
    labelsSeen.computeIfAbsent(
        labelled,
        joint -> labels.cells(joint).stream().map(cell -> Objects.toString(cell, "")).toList());
    return code;
  }

  private static int[] with(int[] array, int index, int value) {
    int[] longer = index < array.length ? array : Arrays.copyOf(array, 2 * index + 2);
    longer[index] = value;
    return longer;
  }
}
