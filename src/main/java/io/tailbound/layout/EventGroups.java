package io.tailbound.layout;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.problem.EventCondition;
import io.tailbound.source.RawColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * The combinations of labels that a table's rows have, and the limits' conditions that each meets.
 *
 * @param event the columns that tell events apart; none if the table does not
 * @param allNamed whether every loss names its event
 * @param columns the columns of labels
 * @param labels each combination's cells, as the engine that read them spells them
 * @param conditions for each combination, bit k is set if it meets condition number k. In a table
 *     that is being prepared, it is the combination's own number, so that none is joined to another
 */
public record EventGroups(
    List<String> event,
    boolean allNamed,
    List<String> columns,
    List<List<String>> labels,
    List<Long> conditions) {
  static final String SETTING = "a limit's events.where";

  /** The most combinations of labels. */
  public static final int MOST_LABELS = 100_000;

  /** Has an engine collect the combinations in a table's rows, and matches the conditions. */
  static EventGroups of(
      TableReader reader,
      EventRequest request,
      EventColumns columns,
      boolean allNamed,
      IntFunction<List<List<String>>> upTo) {
    List<String> names = columns.labels().stream().map(RawColumn::name).toList();
    List<List<String>> labels =
        new ArrayList<>(names.isEmpty() ? List.of(List.of()) : upTo.apply(MOST_LABELS + 1));
    if (labels.size() > MOST_LABELS) {
      throw reader
          .table()
          .refusal(
              "the limits choose events by %s, in which the rows have more than %s different values. Choose by a coarser column."
                  .formatted(Names.list(names), Numbers.count(MOST_LABELS)));
    }
    labels.sort(Comparator.comparing(cells -> cells.toArray(String[]::new), Arrays::compare));
    List<String> event = columns.event().stream().map(RawColumn::name).toList();
    return new EventGroups(event, allNamed, names, labels, List.of()).matching(reader, request);
  }

  /** The same combinations, with the conditions of a request. Each must choose some row. */
  EventGroups matching(TableReader reader, EventRequest request) {
    long[] met = new long[labels.size()];
    for (int number = 0; number < request.conditions().size(); number++) {
      long bit = 1L << number;
      chosen(reader, request.conditions().get(number)).stream().forEach(at -> met[at] |= bit);
    }
    LongStream kept = request.toStore() ? LongStream.range(0, met.length) : Arrays.stream(met);
    return new EventGroups(event, allNamed, columns, labels, kept.boxed().toList());
  }

  /** For each combination, the number of the first one that meets the same conditions. */
  public Map<List<String>, Integer> numbers() {
    Map<Long, Integer> firsts = new HashMap<>();
    Map<List<String>, Integer> numbers = new HashMap<>();
    for (int at = 0; at < labels.size(); at++) {
      firsts.putIfAbsent(conditions.get(at), at);
      numbers.put(labels.get(at), firsts.getOrDefault(conditions.get(at), at));
    }
    return numbers;
  }

  /** A combination's entry in {@link #numbers}, which an earlier pass over the same rows made. */
  public static int number(Map<List<String>, Integer> numbers, List<String> cells) {
    Integer number = numbers.get(cells);
    if (number == null) {
      throw new InputException(
          "The scenarios' labels have changed. Leave the table unchanged during a run.");
    }
    return number;
  }

  private BitSet chosen(TableReader reader, EventCondition condition) {
    BitSet chosen = new BitSet();
    chosen.set(0, labels.size());
    condition.where().forEach((name, values) -> chosen.and(chosen(reader, name, values)));
    if (chosen.isEmpty()) {
      String asked =
          condition.where().entrySet().stream()
              .map(entry -> entry.getKey() + " in (" + Names.list(entry.getValue()) + ")")
              .collect(Collectors.joining(" and "));
      throw reader
          .table()
          .refusal(
              "%s: no row has %s, so the limit would hold nothing. Drop a condition, or the limit."
                  .formatted(SETTING, asked));
    }
    return chosen;
  }

  private BitSet chosen(TableReader reader, String name, List<String> values) {
    // Only a prepared table can lack the column here, since it keeps some and not all.
    Function<String, InputException> notKept =
        why ->
            reader
                .table()
                .refusal(
                    "%s: %s If prepare did not keep the column, prepare the table again with this limit."
                        .formatted(SETTING, why));
    int column = Names.of(columns).require(name, "column", notKept);
    List<String> cells = labels.stream().map(row -> row.get(column)).distinct().toList();
    Set<String> wanted = RowChoice.matching(reader, SETTING, columns.get(column), cells, values);
    BitSet chosen = new BitSet();
    for (int at = 0; at < labels.size(); at++) {
      chosen.set(at, wanted.contains(labels.get(at).get(column)));
    }
    return chosen;
  }
}
