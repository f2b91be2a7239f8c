package io.tailbound.simulation;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;

/** Reads and checks a model file's correlation or covariance matrix. */
final class MatrixEntry {
  /**
   * How far a correlation may be from symmetry, or a diagonal from 1. It allows for rounding in the
   * program that computed the matrix.
   */
  private static final double ROUNDING = 1e-9;

  private final Node node;
  private final List<String> names;

  MatrixEntry(Node node, List<String> names) {
    this.node = node;
    this.names = names;
  }

  /** A covariance matrix, split into each line's sd and their correlation. */
  record Covariance(List<Double> sds, Correlation correlation) {}

  /** A list with one number for each line. */
  static double[] row(Node node, int lines) {
    return sized(node, lines, "numbers").stream().mapToDouble(Node::number).toArray();
  }

  private static List<Node> sized(Node node, int lines, String what) {
    if (!node.isList()) {
      throw node.expected("a list of " + lines + " " + what + ", one for each line");
    }
    List<Node> items = node.items();
    if (items.size() != lines) {
      throw node.error(
          "has %s %s, but the model has %s lines. Give one for each line."
              .formatted(items.size(), what, lines));
    }
    return items;
  }

  /** A matrix, or one number for every pair of lines. */
  Correlation correlation() {
    double[][] matrix = node.isText() ? uniform() : matrix();
    for (int i = 0; i < matrix.length; i++) {
      if (Math.abs(matrix[i][i] - 1) > ROUNDING) {
        throw node.error(
            "must have 1 on its diagonal, but %s. Give correlations, not covariances."
                .formatted(cell(matrix, i, i)));
      }
    }
    return split(matrix).correlation();
  }

  Covariance covariance() {
    double[][] matrix = matrix();
    for (int i = 0; i < matrix.length; i++) {
      if (matrix[i][i] <= 0) {
        throw notPositiveDefinite(cell(matrix, i, i) + ", and a variance must be above 0.");
      }
    }
    return split(matrix);
  }

  private double[][] matrix() {
    return sized(node, names.size(), "rows").stream()
        .map(row -> row(row, names.size()))
        .toArray(double[][]::new);
  }

  private double[][] uniform() {
    double correlation =
        node.number(value -> Math.abs(value) < 1, "above -1 and below 1, or a matrix");
    double[][] matrix = new double[names.size()][names.size()];
    for (int i = 0; i < matrix.length; i++) {
      Arrays.fill(matrix[i], correlation);
      matrix[i][i] = 1;
    }
    return matrix;
  }

  private Covariance split(double[][] matrix) {
    List<Double> sds =
        IntStream.range(0, matrix.length).mapToObj(i -> Math.sqrt(matrix[i][i])).toList();
    double[][] correlations = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        correlations[i][j] = pair(matrix, j, i, sds.get(i) * sds.get(j));
        correlations[j][i] = correlations[i][j];
      }
      correlations[i][i] = 1;
    }
    try {
      return new Covariance(sds, new Correlation(correlations));
    } catch (NonPositiveDefiniteMatrixException e) {
      throw notPositiveDefinite(
          "no lines can have all the correlations among its first %s rows, up to %s, unless one is a mix of the others. Move them towards 0."
              .formatted(e.getRow() + 1, Names.quote(names.get(e.getRow()))));
    }
  }

  private double pair(double[][] matrix, int i, int j, double scale) {
    if (Math.abs(matrix[i][j] - matrix[j][i]) > ROUNDING * scale) {
      throw node.error(
          "is not symmetric: %s, but %s. Make them equal."
              .formatted(cell(matrix, i, j), cell(matrix, j, i)));
    }
    double correlation = (matrix[i][j] + matrix[j][i]) / (2 * scale);
    if (!(Math.abs(correlation) < 1)) {
      throw notPositiveDefinite(
          cell(matrix, i, j) + ", a correlation that is not between -1 and 1. Move it towards 0.");
    }
    return correlation;
  }

  private String cell(double[][] matrix, int i, int j) {
    return "row %s, column %s is %s"
        .formatted(
            Names.quote(names.get(i)), Names.quote(names.get(j)), Numbers.show(matrix[i][j]));
  }

  private InputException notPositiveDefinite(String why) {
    return node.error("is not positive definite: " + why);
  }
}
