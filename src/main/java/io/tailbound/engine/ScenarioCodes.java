package io.tailbound.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The scenarios that one thread meets in a long table, with their weights. Two spellings of one key
 * have two codes here, and are joined by {@link ScenarioOrder}.
 */
public final class ScenarioCodes {
  /** The code of a row that lacks a key, has a total's label as one, or has a bad weight. */
  static final int UNPLACED = -1;

  private static final byte PLACED = 1;
  private static final byte REFUSED = 2;

  private final RowBlock block;
  private final List<CodedColumn> keys;
  private final double @Nullable [] rowWeights;

  private final JointCodes joint;

  /** For each code, {@link #PLACED}, {@link #REFUSED}, or 0 while no row has had it. */
  private byte[] states = {};

  private double[] weights = {};
  private final BitSet clashes = new BitSet();

  ScenarioCodes(RowBlock block, List<CodedColumn> keys, double @Nullable [] rowWeights) {
    this.block = block;
    this.keys = keys;
    this.rowWeights = rowWeights;
    joint = new JointCodes(keys);
  }

  /** All codes are below this. */
  public int size() {
    return joint.size();
  }

  /** The codes that some row has had. */
  public IntStream seen() {
    return IntStream.range(0, states.length).filter(code -> states[code] == PLACED);
  }

  /** The weight on the scenario's first row. */
  public double weight(int code) {
    return rowWeights == null ? 1 : weights[code];
  }

  /** Whether the scenario's rows differ in weight. */
  public boolean clashes(int code) {
    return clashes.get(code);
  }

  /** Whether there is just one key, and that is stored as whole numbers. */
  boolean hasWholeKeys() {
    return keys.size() == 1 && keys.get(0).isWhole();
  }

  /** The scenario's key, where it is such a whole number. */
  public long wholeKey(int code) {
    return keys.get(0).whole(code);
  }

  List<@Nullable Object> keysOf(int code) {
    List<@Nullable Object> cells = joint.cells(code);
    cells.replaceAll(LongCells::key);
    return cells;
  }

  List<@Nullable Object> keysInRow(int row) {
    List<@Nullable Object> cells = new ArrayList<>();
    keys.forEach(key -> cells.add(LongCells.key(key.cell(key.codes[row]))));
    return cells;
  }

  /** Writes the code of each row in the block. */
  void encode(int[] codes) {
    int rows = block.size();
    joint.encode(codes, rows);
    if (size() > states.length) {
      states = Arrays.copyOf(states, 2 * size());
      weights = Arrays.copyOf(weights, rowWeights == null ? 0 : states.length);
    }
    for (int row = 0; row < rows; row++) {
      int code = codes[row];
      if (code != CodedColumn.EMPTY && states[code] != PLACED && !admit(code, row)) {
        codes[row] = UNPLACED;
      }
    }
    if (rowWeights != null) {
      weigh(rowWeights, codes, rows);
    }
  }

  private boolean admit(int code, int row) {
    if (states[code] == 0) {
      boolean sound = hasWholeKeys() || keysOf(code).stream().allMatch(LongCells::isKey);
      states[code] = sound ? PLACED : REFUSED;
      if (rowWeights != null) {
        weights[code] = rowWeights[row];
      }
    }
    return states[code] == PLACED;
  }

  private void weigh(double[] given, int[] codes, int rows) {
    for (int row = 0; row < rows; row++) {
      if (!(given[row] >= 0 && Double.isFinite(given[row]))) {
        codes[row] = UNPLACED;
      } else if (codes[row] != UNPLACED && given[row] != weights[codes[row]]) {
        clashes.set(codes[row]);
      }
    }
  }
}
