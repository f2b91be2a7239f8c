package io.tailbound.layout;

import io.tailbound.source.Labels;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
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

  /**
   * The decimal places to which weights are added up. Such a sum does not depend on their order.
   */
  int WEIGHT_PLACES = 24;

  /** A weight counts as at most this in the sum, which is only compared with 1. */
  double LARGEST_SUMMED_WEIGHT = 2;

  /**
   * The columns that are read.
   *
   * @param line the column of lines, which may be {@link RawColumn#FILE}. Without it, each of the
   *     values is a line, and a stored row counts as one row for each.
   * @param factors with a column of lines, a row's value is the sum of its values times these
   * @param labels other text, which may mark a row as a total
   * @param watched other columns, of which it is asked whether they vary
   * @param presumedText columns that are not lines only for being text
   * @param events null unless events are read
   */
  record Columns(
      List<RawColumn> keys,
      Optional<RawColumn> line,
      List<RawColumn> values,
      List<Double> factors,
      Optional<RawColumn> weight,
      List<RawColumn> labels,
      List<RawColumn> watched,
      List<RawColumn> presumedText,
      @Nullable EventColumns events) {

    /**
     * The labels, the watched columns, the keys, any line and any columns for events; then the
     * values and any weight.
     */
    public Projection projection(@Nullable String filter) {
      List<RawColumn> ofEvents = events == null ? List.of() : events.all();
      return new Projection(
          Stream.of(
                  labels.stream(),
                  watched.stream(),
                  keys.stream(),
                  line.stream(),
                  ofEvents.stream())
              .flatMap(columns -> columns)
              .toList(),
          Stream.concat(values.stream(), weight.stream()).toList(),
          presumedText,
          filter,
          ofEvents.stream()
              .filter(column -> !keys.contains(column) && !line.equals(Optional.of(column)))
              .toList());
    }

    /** What a message calls a row's value. */
    String valueName() {
      return line.isEmpty()
          ? "value"
          : values.stream().map(RawColumn::name).collect(Collectors.joining(" with "));
    }

    /** What it calls the cells of {@link LongRows#rowWith}. */
    List<String> headings() {
      List<String> names = new ArrayList<>(keys.stream().map(RawColumn::name).toList());
      names.add(line.map(RawColumn::name).orElse("column"));
      names.add(valueName());
      weight.ifPresent(column -> names.add(column.name()));
      return names;
    }
  }

  /** What may be wrong with a row. */
  enum Fault {
    /** It lacks its line or a key, a key is a total's label or not finite, or its weight is bad. */
    UNPLACED,
    /** Its value is not a finite number. */
    BAD_VALUE,
    /** One of its labels is among {@link Labels#SUMMARIES}. */
    TOTAL,
    /** It has a value but no event, which is a fault only under a limit on occurrences. */
    NO_EVENT,
    /** Its value is below 0, which is no fault unless it is rare and a sentinel. */
    NEGATIVE,
    /** Its value, as a float, is among {@link Sentinels#VALUES}. */
    SENTINEL
  }

  /** How many rows a line has, and how many of them have each fault. */
  record LineCounts(@Nullable String line, long rows, Map<Fault, Long> faults) {
    long count(Fault fault) {
      return faults.getOrDefault(fault, 0L);
    }
  }

  /**
   * The scenarios that have rows.
   *
   * @param weight the sum of their weights
   * @param weightClash the keys of one whose rows differ in weight, if any do
   */
  record Seen(long scenarios, double weight, @Nullable String weightClash) {}

  /** The scenarios that have no row, and the weight of each if the table has weights. */
  record LossFree(long scenarios, double weight) {}

  /** Counts the rows of up to so many lines, in one pass. */
  List<LineCounts> countByLine(int most);

  /** Whether that pass saw several values in the watched column at this index. */
  boolean varies(int watched);

  /**
   * A row with the fault, in this line if one is given: its keys, line, value and any weight, then
   * a total's column.
   */
  List<@Nullable Object> rowWith(Fault fault, @Nullable String line);

  /**
   * Up to so many of the combinations of cells that rows have in {@link EventColumns#labels}. An
   * empty cell is empty text.
   */
  List<List<String>> eventLabels(int most);

  /**
   * Adds up the values of each scenario and line, in one pass, and stores no zeros. If the schema
   * has events, it adds up those of each event too.
   *
   * @param rows how many rows the table has, by which the engine divides the work
   * @param lossFree gives the scenarios to add that have no loss
   */
  Runner sum(WideSchema schema, long rows, Function<Seen, LossFree> lossFree);
}
