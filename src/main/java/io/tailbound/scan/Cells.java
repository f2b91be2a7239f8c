package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import java.io.Serializable;

/**
 * One row, as what it adds to its matrix's offsets.
 *
 * @param columns ascending; any other column adds nothing
 */
record Cells(int[] columns, double[] values) implements Serializable {
  int count() {
    return columns.length;
  }

  double dot(double[] x) {
    return Kernels.sparseDot(columns, values, 0, count(), x);
  }

  void addTo(double factor, double[] target) {
    Kernels.addSparse(factor, columns, values, 0, count(), target);
  }
}
