package io.tailbound.layout;

import io.tailbound.source.Labels;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The passes that an engine makes over a long table. It reads text without its padding, and takes
 * blank text for an empty cell. A line stored as the double 17.0 is called 17.
 */
public interface LongRows {
  /** Tools write one year as 7, 007 or 7.0. A key that matches this is replaced by its group. */
  String WHOLE_NUMBER = "^0*(\\d+)(?:[.,]00?)?$";

  /**
   * A line that is stored as a whole double is named without ".0" up to here, where a long fits.
   */
  double LARGEST_WHOLE_NAME = 1e18;

  /** The columns that are read. The labels are other text, which may mark a row as a total. */
  record Columns(
      List<RawColumn> keys,
      RawColumn line,
      RawColumn value,
      Optional<RawColumn> weight,
      List<RawColumn> labels) {
    /** The keys, the line, the value and any weight. */
    public List<RawColumn> used() {
      return Stream.of(keys.stream(), Stream.of(line, value), weight.stream())
          .flatMap(columns -> columns)
          .toList();
    }

    /** The labels and then the used columns. Only the value and the weight are read as numbers. */
    public Projection projection(@Nullable String filter) {
      List<RawColumn> read = Stream.concat(labels.stream(), used().stream()).toList();
      int text = labels.size() + keys.size() + 1;
      return new Projection(
          read.subList(0, text), read.subList(text, read.size()), List.of(), filter);
    }
  }

  /** What may be wrong with a row. */
  enum Fault {
    /** It lacks its line or a key, a key is a total's label or not finite, or its weight is bad. */
    UNPLACED,
    /** Its value is not a finite number. */
    BAD_VALUE,
    /** One of its labels is among {@link Labels#SUMMARIES}. */
    TOTAL
  }

  /** How many rows a line has, and how many of them have each fault. */
  record LineCounts(@Nullable String line, long rows, Map<Fault, Long> faults) {
    long count(Fault fault) {
      return faults.getOrDefault(fault, 0L);
    }
  }

  /** The scenarios that have rows, and the keys of one whose rows differ in weight, if any do. */
  record Seen(long scenarios, @Nullable String weightClash) {}

  /** Counts the rows of up to so many lines, in one pass. */
  List<LineCounts> countByLine(int most);

  /** A row with the fault, in this line if one is given: its used cells, then a total's column. */
  List<@Nullable Object> rowWith(Fault fault, @Nullable String line);

  /**
   * Adds up the values of each scenario and line, in one pass, and stores no zeros.
   *
   * @param rows how many rows the table has, by which the engine divides the work
   * @param lossFree gives the number of scenarios to add that have no loss
   */
  Runner sum(WideSchema schema, long rows, ToLongFunction<Seen> lossFree);
}
