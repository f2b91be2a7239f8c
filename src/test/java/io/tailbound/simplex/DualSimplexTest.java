package io.tailbound.simplex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/** One program is changed again and again, and each solve is held against ojAlgo's. */
class DualSimplexTest {
  private static final int COLUMNS = 8;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Random random = new Random(1);
  private final double[] costs = wholeNumbers();
  private final double[] max = new double[COLUMNS];
  private final DualSimplex simplex = new DualSimplex(costs, work -> {});
  private final List<Row> rows = new ArrayList<>();

  static {
    System.setProperty("shut.up.ojAlgo", "true");
  }

  /** Small whole numbers make many ties. */
  private double[] wholeNumbers() {
    return random.ints(COLUMNS, -2, 3).asDoubleStream().toArray();
  }

  private void change() {
    int column = random.nextInt(COLUMNS);
    Row row = rows.isEmpty() ? null : rows.get(random.nextInt(rows.size()));
    int kind = row == null ? 0 : random.nextInt(5);
    if (kind == 0 && rows.size() < 10) {
      rows.add(new Row(wholeNumbers(), -NONE, random.nextInt(-1, 5), 1e-10));
      simplex.add(rows.get(rows.size() - 1));
    } else if (kind == 1) {
      simplex.setCoefficient(row, column, random.nextInt(-2, 3));
    } else if (kind == 2) {
      simplex.setSides(row, -NONE, random.nextInt(4) == 0 ? NONE : random.nextInt(-1, 5));
    } else if (kind == 3 && simplex.remove(row)) {
      rows.remove(row);
    } else {
      max[column] = random.nextInt(4);
      simplex.setBounds(column, 0, max[column]);
    }
  }

  private double optimum() {
    LinearSolver.Builder program = LinearSolver.newBuilder(costs);
    rows.stream()
        .filter(row -> row.max < NONE)
        .forEach(row -> program.inequality(row.max, row.coefficients));
    for (int column = 0; column < COLUMNS; column++) {
      double[] unit = new double[COLUMNS];
      unit[column] = 1;
      program.inequality(max[column], unit);
    }
    Optimisation.Result solved = program.solve();
    return solved.getState().isFeasible()
        ? IntStream.range(0, COLUMNS).mapToDouble(j -> costs[j] * solved.doubleValue(j)).sum()
        : NONE;
  }

  @Test
  void agreesAfterEveryChange() {
    int conflicts = 0;
    for (int step = 0; step < 3000; step++) {
      change();
      double optimum = optimum();

      DualSimplex.Outcome outcome = simplex.solve();

      if (optimum == NONE) {
        conflicts++;
        assertThat(outcome).isEqualTo(DualSimplex.Outcome.INFEASIBLE);
        assertThat(simplex.bound().value()).isEqualTo(NONE);
      } else {
        assertThat(outcome).isEqualTo(DualSimplex.Outcome.OPTIMAL);
        assertThat(simplex.objective()).isCloseTo(optimum, within(1e-7));
        assertThat(simplex.bound().value()).isCloseTo(optimum, within(1e-7));
      }
    }
    assertThat(conflicts).isBetween(30, 2000);
  }
}
