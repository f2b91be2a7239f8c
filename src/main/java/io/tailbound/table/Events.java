package io.tailbound.table;

import io.tailbound.linalg.Kernels;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The cells of some scenarios, event by event. A scenario is a run of parts. A part holds those
 * cells of one event that meet the same of the limits' conditions, and the parts of one event lie
 * next to each other. No premium belongs to an event.
 */
public final class Events implements Serializable {
  private static final long serialVersionUID = 1L;

  private int[] firstParts = new int[16];
  private int[] firstCells = new int[16];
  private String[] names = new String[16];
  private long[] conditions = new long[16];
  private int[] lines = new int[0];
  private double[] values = new double[0];
  private int scenarios;
  private int parts;
  private int cells;

  /** Empties it, to be filled again. */
  public void clear() {
    scenarios = 0;
    parts = 0;
    cells = 0;
  }

  /** Adds a cell to the part being written. Its lines must ascend, with none repeated. */
  public void addCell(int line, double value) {
    reserve(1);
    lines[cells] = line;
    values[cells++] = value;
  }

  /** Adds the cells from one position up to another, under the rule of {@link #addCell}. */
  public void addCells(int[] fromLines, double[] fromValues, int from, int to) {
    reserve(to - from);
    System.arraycopy(fromLines, from, lines, cells, to - from);
    System.arraycopy(fromValues, from, values, cells, to - from);
    cells += to - from;
  }

  private void reserve(int more) {
    if (Math.addExact(cells, more) > lines.length) {
      lines = Arrays.copyOf(lines, Math.max(cells + more, 2 * lines.length));
      values = Arrays.copyOf(values, lines.length);
    }
  }

  /**
   * Ends the part being written.
   *
   * @param event the event's name as a report shows it. Two events of one scenario differ in it
   * @param met has bit k set if the part's rows meet the problem's condition number k
   */
  public void endPart(String event, long met) {
    if (parts + 2 > firstCells.length) {
      firstCells = Arrays.copyOf(firstCells, 2 * parts + 2);
      names = Arrays.copyOf(names, firstCells.length);
      conditions = Arrays.copyOf(conditions, firstCells.length);
    }
    names[parts] = event;
    conditions[parts] = met;
    firstCells[++parts] = cells;
  }

  /** Ends the scenario being written, which may have no part. */
  public void endScenario() {
    if (scenarios + 2 > firstParts.length) {
      firstParts = Arrays.copyOf(firstParts, 2 * scenarios + 2);
    }
    firstParts[++scenarios] = parts;
  }

  /** Adds a whole scenario from elsewhere. */
  public void addScenario(Events from, int scenario) {
    for (int part = from.firstPart(scenario); part < from.firstPart(scenario + 1); part++) {
      addCells(from.lines, from.values, from.firstCell(part), from.firstCell(part + 1));
      endPart(from.names[part], from.conditions[part]);
    }
    endScenario();
  }

  /** Multiplies every value. */
  void scale(double factor) {
    Kernels.affine(0, factor, values, values, cells);
  }

  public int scenarios() {
    return scenarios;
  }

  /** A scenario's parts lie from its first up to the next scenario's. */
  public int firstPart(int scenario) {
    return firstParts[scenario];
  }

  /** A part's cells lie from its first up to the next part's. */
  public int firstCell(int part) {
    return firstCells[part];
  }

  public String event(int part) {
    return names[part];
  }

  /** What {@link #endPart} was told of the conditions that a part meets. */
  public long conditions(int part) {
    return conditions[part];
  }

  /** Whether a part's rows meet the condition of this number. */
  public boolean meets(int part, int condition) {
    return (conditions[part] >>> condition & 1) != 0;
  }

  /** Each cell's line. */
  public int[] lines() {
    return lines;
  }

  public double[] values() {
    return values;
  }

  /** A part's sum of factor times value. There is a factor per line. */
  public double combine(int part, double[] factors) {
    return Kernels.sparseDot(lines, values, firstCells[part], firstCells[part + 1], factors);
  }
}
