package io.tailbound.canonical;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The lines that the ascent may move, which are its first variables. The others are held where they
 * are, and add only constants.
 *
 * @param lines ascending
 * @param held the mix, with 0 for each working line
 */
public record WorkingLines(int[] lines, double[] held) {
  public static WorkingLines of(int[] lines, double[] mix) {
    double[] held = mix.clone();
    Arrays.stream(lines).forEach(line -> held[line] = 0);
    return new WorkingLines(lines, held);
  }

  public int count() {
    return lines.length;
  }

  public boolean isAll() {
    return lines.length == held.length;
  }

  /** The variables whose lines are among these, which ascend. */
  public int[] variablesAmong(int[] some) {
    return IntStream.range(0, lines.length)
        .filter(variable -> Arrays.binarySearch(some, lines[variable]) >= 0)
        .toArray();
  }
}
