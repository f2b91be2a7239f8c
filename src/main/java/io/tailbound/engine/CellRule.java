package io.tailbound.engine;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A function of a column's cells, which is worked out once for each distinct cell. */
final class CellRule {
  /** The most distinct cells that {@link #limitMemory} lets a column remember. */
  private static final int MOST_CELLS = 1 << 17;

  private final CodedColumn column;
  private final ToIntFunction<@Nullable Object> rule;

  /** For an empty cell and then for each code, the answer plus 1, or 0 while it is not known. */
  private int[] answers = {};

  /** The rule's answers must be at least 0. */
  CellRule(CodedColumn column, ToIntFunction<@Nullable Object> rule) {
    this.column = column;
    this.rule = rule;
  }

  int at(int row) {
    int place = column.codes[row] + 1;
    return place < answers.length && answers[place] != 0 ? answers[place] - 1 : learn(place);
  }

  /** Between blocks, keeps a column of distinct cells, such as event ids, from piling up. */
  void limitMemory() {
    if (column.size() > MOST_CELLS) {
      column.forget();
      Arrays.fill(answers, 0);
    }
  }

  private int learn(int place) {
    if (place >= answers.length) {
      answers = Arrays.copyOf(answers, 2 * place + 2);
    }
    answers[place] = rule.applyAsInt(column.cell(place - 1)) + 1;
    return answers[place] - 1;
  }
}
