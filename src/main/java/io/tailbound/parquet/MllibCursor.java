package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import java.util.Arrays;

/**
 * Reads MLlib's vectors. Spark stores one as a type, a size, indices and values. A dense vector has
 * only the type and the values.
 */
final class MllibCursor implements VectorCursor {
  private static final int SPARSE = 0;
  private static final int DENSE = 1;

  private final DoubleCursor types;
  private final DoubleCursor sizes;
  private final ListCursor indices;
  private final ListCursor stored;
  private final double[] typeAndSize = new double[2];
  private double[] filled = {};
  private boolean dense;

  MllibCursor(DoubleCursor types, DoubleCursor sizes, ListCursor indices, ListCursor stored) {
    this.types = types;
    this.sizes = sizes;
    this.indices = indices;
    this.stored = stored;
  }

  @Override
  public int next() {
    int indexCount = indices.next();
    int valueCount = stored.next();
    boolean hasSize = sizes.read(typeAndSize, 1, 1) == 0;
    boolean hasType = types.read(typeAndSize, 0, 1) == 0;
    if (!hasType && !hasSize && indexCount == NULL && valueCount == NULL) {
      return NULL;
    }
    dense = typeAndSize[0] == DENSE;
    try {
      require(
          valueCount != NULL && (dense || (typeAndSize[0] == SPARSE && indexCount == valueCount)),
          "a vector is neither dense nor sparse");
      return dense ? valueCount : fillIn(typeAndSize[1], valueCount);
    } catch (FormatException e) {
      throw types.pages.failure(e);
    }
  }

  @Override
  public double[] values() {
    return dense ? stored.values() : filled;
  }

  private int fillIn(double size, int count) throws FormatException {
    require(size >= 0, "a sparse vector has no size");
    if (size > MAX_LENGTH) {
      throw types.pages.refusal("a vector of more than " + MAX_LENGTH + " numbers");
    }
    int length = (int) size;
    if (filled.length < length) {
      filled = new double[length];
    }
    Arrays.fill(filled, 0, length, 0);
    double previous = -1;
    for (int i = 0; i < count; i++) {
      double index = indices.values()[i];
      require(index > previous && index < length, "a sparse vector's indices are out of order");
      filled[(int) index] = stored.values()[i];
      previous = index;
    }
    return length;
  }
}
