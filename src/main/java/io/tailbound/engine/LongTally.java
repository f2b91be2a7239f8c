package io.tailbound.engine;

import io.tailbound.layout.LongRows;
import io.tailbound.layout.LongRows.Fault;
import io.tailbound.layout.Sentinels;
import io.tailbound.source.RawColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes one thread's blocks of a long table. It counts each line's rows and faults, and passes on
 * each value that is not 0 with the codes of its scenario, its line and any event.
 */
public final class LongTally {
  private final Roles roles;
  private final RowBlock block;
  private final Cells cells;
  private final LineTallies tallies;
  private final ScenarioCodes scenarios;
  private final List<CellRule> labels = new ArrayList<>();
  private final List<CellRule> watched = new ArrayList<>();
  private final @Nullable CellRule lineRule;
  private final double @Nullable [] weights;
  private final @Nullable EventCodes events;

  /** The code of the rows that name no line, or -1 while there are none. */
  private int noLine = -1;

  /** For each row of the block, its scenario, line, event and value. */
  private final int[] scenarioOf = new int[RowBlock.ROWS];

  private final int[] lineOf = new int[RowBlock.ROWS];
  private final int[] eventOf = new int[RowBlock.ROWS];
  private final double[] valueOf = new double[RowBlock.ROWS];

  /** For each row, the last label that marks it as a total, counted from 1; or 0. */
  private final int[] totalIn = new int[RowBlock.ROWS];

  /**
   * Takes the values of a long table. The event is a code of {@link EventCodes}, or 0 where none
   * are read.
   */
  public interface Cells {
    void add(int scenario, int line, int event, double value);
  }

  /**
   * What the columns of {@link LongRows.Columns#projection} are for, in a form that a task can be
   * sent.
   *
   * @param lines the names of the values if each is a line; none if a column names the line
   * @param events null unless events are read, from the last of the keys
   */
  public record Roles(
      List<String> labels,
      int watched,
      int keys,
      List<String> lines,
      List<Double> factors,
      boolean weighted,
      EventCodes.@Nullable Widths events)
      implements Serializable {
    public static Roles of(LongRows.Columns columns) {
      return new Roles(
          columns.labels().stream().map(RawColumn::name).toList(),
          columns.watched().size(),
          columns.keys().size(),
          columns.line().isPresent()
              ? List.of()
              : columns.values().stream().map(RawColumn::name).toList(),
          List.copyOf(columns.factors()),
          columns.weight().isPresent(),
          columns.events() == null ? null : EventCodes.Widths.of(columns.events()));
    }
  }

  public LongTally(Roles roles, RowBlock block, Cells cells) {

    this.roles = roles;
    this.block = block;
    this.cells = cells;
    tallies = new LineTallies(roles.watched());
    for (int i = 0; i < roles.labels().size(); i++) {
      labels.add(new CellRule(block.key(i), cell -> LongCells.marksTotal(cell) ? 1 : 0));
    }
    for (int i = 0; i < roles.watched(); i++) {
      int column = i;
      watched.add(new CellRule(block.key(labels.size() + i), cell -> watch(column, cell)));
    }
    int firstKey = labels.size() + watched.size();
    int afterKeys = firstKey + roles.keys();
    boolean named = roles.lines().isEmpty();
    int values = named ? roles.factors().size() : roles.lines().size();
    weights = roles.weighted() ? block.numbers(values) : null;
    scenarios =
        new ScenarioCodes(
            block, IntStream.range(firstKey, afterKeys).mapToObj(block::key).toList(), weights);
    lineRule = named ? new CellRule(block.key(afterKeys), this::lineCode) : null;
    events =
        roles.events() == null
            ? null
            : new EventCodes(block, afterKeys + (named ? 1 : 0), roles.events());
  }

  public @Nullable EventCodes events() {
    return events;
  }

  public LineTallies tallies() {
    return tallies;
  }

  public ScenarioCodes scenarios() {
    return scenarios;
  }

  /** Takes the rows that the block now holds. */
  public void add() {
    int rows = block.size();
    readLabels(rows);
    scenarios.encode(scenarioOf);
    if (events != null) {
      events.encode(eventOf);
    }
    if (lineRule != null) {
      for (int row = 0; row < rows; row++) {
        lineOf[row] = lineRule.at(row);
      }
      addUpValues(rows);
      add(valueOf, rows);
    } else if (rows > 0) {
      for (int column = 0; column < roles.lines().size(); column++) {
        Arrays.fill(lineOf, tallies.code(roles.lines().get(column)));
        add(block.numbers(column), rows);
      }
    }
  }

  private void add(double[] values, int rows) {
    for (int row = 0; row < rows; row++) {
      int line = lineOf[row];
      double value = values[row];
      tallies.count(line);
      boolean placed = scenarioOf[row] != ScenarioCodes.UNPLACED && line != noLine;
      if (placed && value != 0) {
        cells.add(scenarioOf[row], line, eventOf[row], value);
      }
      if (!(placed && value >= 0 && value <= Double.MAX_VALUE && totalIn[row] == 0)) {
        noteFaults(row, placed, value);
      }
    }
    for (int row = 0; events != null && events.anyUnnamed() && row < rows; row++) {
      int at = row;
      if (events.isUnnamed(eventOf[row]) && values[row] != 0) {
        tallies.note(lineOf[row], Fault.NO_EVENT, () -> shown(at, values[at]));
      }
    }
  }

  private void readLabels(int rows) {
    Arrays.fill(totalIn, 0);
    for (int i = 0; i < labels.size(); i++) {
      CellRule label = labels.get(i);
      for (int row = 0; row < rows; row++) {
        if (label.at(row) != 0) {
          totalIn[row] = i + 1;
        }
      }
      label.limitMemory();
    }
    for (int i = 0; i < watched.size(); i++) {
      for (int row = 0; row < rows && !tallies.varies(i); row++) {
        watched.get(i).at(row);
      }
      watched.get(i).limitMemory();
    }
  }

  /** A row's value is the sum of its numbers times their factors. */
  private void addUpValues(int rows) {
    Arrays.fill(valueOf, 0);
    for (int i = 0; i < roles.factors().size(); i++) {
      double factor = roles.factors().get(i);
      double[] numbers = block.numbers(i);
      for (int row = 0; row < rows; row++) {
        valueOf[row] += numbers[row] * factor;
      }
    }
  }

  private void noteFaults(int row, boolean placed, double value) {
    int line = lineOf[row];
    Supplier<List<@Nullable Object>> shown = () -> shown(row, value);
    if (!placed) {
      tallies.note(line, Fault.UNPLACED, shown);
    }
    if (!Double.isFinite(value)) {
      tallies.note(line, Fault.BAD_VALUE, shown);
    }
    if (value < 0) {
      tallies.note(line, Fault.NEGATIVE, shown);
    }
    if (Sentinels.includes(value)) {
      tallies.note(line, Fault.SENTINEL, shown);
    }
    if (totalIn[row] != 0) {
      tallies.note(line, Fault.TOTAL, shown);
    }
  }

  /** The row as {@link LongRows#rowWith} gives it. */
  private List<@Nullable Object> shown(int row, double value) {
    List<@Nullable Object> shown = scenarios.keysInRow(row);
    shown.add(tallies.name(lineOf[row]));
    if (lineRule == null) {
      shown.add(RowBlock.boxed(value));
    } else {
      boolean empty =
          IntStream.range(0, roles.factors().size())
              .anyMatch(i -> RowBlock.boxed(block.numbers(i)[row]) == null);
      shown.add(empty ? null : value);
    }
    if (weights != null) {
      shown.add(RowBlock.boxed(weights[row]));
    }
    shown.add(totalIn[row] == 0 ? null : roles.labels().get(totalIn[row] - 1));
    return shown;
  }

  private int lineCode(@Nullable Object cell) {
    String name = LongCells.lineName(cell);
    int code = tallies.code(name);
    noLine = name == null ? code : noLine;
    return code;
  }

  private int watch(int column, @Nullable Object cell) {
    tallies.watch(column, cell);
    return 0;
  }
}
