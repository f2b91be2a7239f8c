package io.tailbound.engine;

import io.tailbound.layout.LongRows.Fault;
import io.tailbound.layout.LongRows.LineCounts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What some rows of a long table hold: each line's rows and faults, and the watched cells. */
public final class LineTallies implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Fault[] FAULTS = Fault.values();

  /** The lines in the order of meeting, which gives them their codes. Null stands for no line. */
  private final List<@Nullable String> names = new ArrayList<>();

  private final Map<@Nullable String, Integer> codes = new HashMap<>();
  private long[] rows = {};

  /** For each line and fault, how many rows have it, and the first of them. */
  private long[] faults = {};

  private final Map<Integer, List<@Nullable Object>> examples = new HashMap<>();

  /** The first cell of each watched column, and whether another has been seen. */
  private final @Nullable Object[] firstWatched;

  private final boolean[] varying;

  public LineTallies(int watched) {
    firstWatched = new Object[watched];
    varying = new boolean[watched];
  }

  public int lines() {
    return names.size();
  }

  public @Nullable String name(int line) {
    return names.get(line);
  }

  /** Adds the tallies of later rows. */
  public LineTallies plus(LineTallies later) {
    for (int theirs = 0; theirs < later.lines(); theirs++) {
      int line = code(later.name(theirs));
      rows[line] += later.rows[theirs];
      for (Fault fault : FAULTS) {
        long count = later.faults[place(theirs, fault)];
        if (count > 0) {
          faults[place(line, fault)] += count;
          examples.putIfAbsent(place(line, fault), later.example(theirs, fault));
        }
      }
    }
    for (int column = 0; column < varying.length; column++) {
      watch(column, later.firstWatched[column]);
      varying[column] |= later.varying[column];
    }
    return this;
  }

  public List<LineCounts> counts(int most) {
    return IntStream.range(0, Math.min(most, lines())).mapToObj(this::countsOf).toList();
  }

  public boolean varies(int watched) {
    return varying[watched];
  }

  /** See {@link io.tailbound.layout.LongRows#rowWith}. */
  public List<@Nullable Object> rowWith(Fault fault, @Nullable String name) {
    int first =
        IntStream.range(0, lines())
            .filter(line -> name == null || name.equals(name(line)))
            .filter(line -> faults[place(line, fault)] > 0)
            .findFirst()
            .orElseThrow();
    return example(first, fault);
  }

  int code(@Nullable String name) {
    Integer known = codes.putIfAbsent(name, names.size());
    if (known != null) {
      return known;
    }
    names.add(name);
    if (names.size() > rows.length) {
      rows = Arrays.copyOf(rows, 2 * names.size());
      faults = Arrays.copyOf(faults, rows.length * FAULTS.length);
    }
    return names.size() - 1;
  }

  void count(int line) {
    rows[line]++;
  }

  void note(int line, Fault fault, Supplier<List<@Nullable Object>> row) {
    if (++faults[place(line, fault)] == 1) {
      examples.put(place(line, fault), row.get());
    }
  }

  void watch(int column, @Nullable Object cell) {
    if (firstWatched[column] == null) {
      firstWatched[column] = cell;
    } else if (cell != null && !cell.equals(firstWatched[column])) {
      varying[column] = true;
    }
  }

  private LineCounts countsOf(int line) {
    Map<Fault, Long> counts = new EnumMap<>(Fault.class);
    for (Fault fault : FAULTS) {
      if (faults[place(line, fault)] > 0) {
        counts.put(fault, faults[place(line, fault)]);
      }
    }
    return new LineCounts(name(line), rows[line], counts);
  }

  private List<@Nullable Object> example(int line, Fault fault) {
    return Objects.requireNonNull(examples.get(place(line, fault)));
  }

  @SuppressWarnings("EnumOrdinal") // The place is never stored.
  private static int place(int line, Fault fault) {
    return line * FAULTS.length + fault.ordinal();
  }
}
