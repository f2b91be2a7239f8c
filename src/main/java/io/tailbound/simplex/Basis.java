package io.tailbound.simplex;

import io.tailbound.linalg.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The basic variables of A x - s = 0, with the explicit inverse of their columns. The variables are
 * the columns x, and then a slack s for each row.
 */
final class Basis {
  /** A column whose best pivot is below this depends on the others, and is left out. */
  private static final double LEAST_PIVOT = 1e-9;

  private final int columns;
  private final List<Row> rows;
  private final List<double[]> inverse = new ArrayList<>();
  private int capacity = 16;
  private int[] variables = new int[capacity];
  private int[] places;

  /** The rows are the program's own list, and are read as it changes. */
  Basis(int columns, List<Row> rows) {
    this.columns = columns;
    this.rows = rows;
    places = new int[columns + capacity];
    Arrays.fill(places, -1);
  }

  int size() {
    return inverse.size();
  }

  int variable(int place) {
    return variables[place];
  }

  boolean holds(int variable) {
    return places[variable] >= 0;
  }

  /** A row of the inverse. Only its first {@link #size} entries count. */
  double[] inverseRow(int place) {
    return inverse.get(place);
  }

  /** Takes in the slack of the row that was just added. */
  void addSlack() {
    int last = size();
    if (last == capacity) {
      capacity *= 2;
      inverse.replaceAll(row -> Arrays.copyOf(row, capacity));
      variables = Arrays.copyOf(variables, capacity);
      places = Arrays.copyOf(places, columns + capacity);
    }
    double[] added = new double[capacity];
    double[] coefficients = rows.get(last).coefficients;
    for (int place = 0; place < last; place++) {
      inverse.get(place)[last] = 0;
      if (variables[place] < columns) {
        Kernels.addScaled(coefficients[variables[place]], inverse.get(place), added, last);
      }
    }
    added[last] = -1;
    inverse.add(added);
    put(last, columns + last);
  }

  /** Drops a row whose slack is basic. The last row takes its index. */
  void removeSlack(int index) {
    int last = size() - 1;
    int place = places[columns + index];
    inverse.set(place, inverse.get(last));
    put(place, variables[last]);
    inverse.remove(last);
    inverse.forEach(row -> row[index] = row[last]);
    if (index != last) {
      places[columns + index] = places[columns + last];
      if (holds(columns + index)) {
        variables[places[columns + index]] = columns + index;
      }
    }
  }

  private void put(int place, int variable) {
    variables[place] = variable;
    places[variable] = place;
  }

  /** The inverse times a vector over the rows. */
  double[] solve(double[] vector) {
    double[] solution = new double[size()];
    for (int place = 0; place < solution.length; place++) {
      solution[place] = Kernels.dot(inverse.get(place), 0, vector, solution.length);
    }
    return solution;
  }

  /** The inverse times a variable's column. */
  double[] solveColumn(int variable) {
    double[] column = new double[size()];
    if (variable >= columns) {
      Arrays.setAll(column, place -> -inverse.get(place)[variable - columns]);
      return column;
    }
    Arrays.setAll(column, row -> rows.get(row).coefficients[variable]);
    return solve(column);
  }

  /** Puts a variable in a place, given its {@link #solveColumn solved column}. */
  void pivot(int place, int variable, double[] column) {
    double[] pivotRow = inverse.get(place);
    Kernels.affine(0, 1 / column[place], pivotRow, pivotRow, size());
    for (int other = 0; other < size(); other++) {
      if (other != place && column[other] != 0) {
        Kernels.addScaled(-column[other], pivotRow, inverse.get(other), size());
      }
    }
    places[variables[place]] = -1;
    put(place, variable);
  }

  /** Inverts afresh, which sheds rounding. A slack replaces any column that has come to depend. */
  void rebuild() {
    int size = size();
    int[] wanted = Arrays.stream(variables, 0, size).filter(v -> v < columns).toArray();
    boolean[] open = new boolean[size];
    for (int row = 0; row < size; row++) {
      open[row] = !holds(columns + row);
    }
    Arrays.stream(wanted).forEach(column -> places[column] = -1);
    for (int row = 0; row < size; row++) {
      Arrays.fill(inverse.get(row), 0);
      inverse.get(row)[row] = -1;
      put(row, columns + row);
    }
    for (int variable : wanted) {
      double[] column = solveColumn(variable);
      int best = -1;
      for (int row = 0; row < size; row++) {
        if (open[row] && (best < 0 || Math.abs(column[row]) > Math.abs(column[best]))) {
          best = row;
        }
      }
      if (Math.abs(column[best]) > LEAST_PIVOT) {
        open[best] = false;
        pivot(best, variable, column);
      }
    }
  }
}
