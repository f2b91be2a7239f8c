package io.tailbound.parquet;

import java.util.List;
import java.util.StringJoiner;

/** A top-level column of a Parquet file. It serves only the footer that it came from. */
public final class ParquetColumn {

  /** What a column holds, and so which cursors of a {@link RowGroupReader} read it. */
  public enum Kind {
    /** Whole numbers, read as doubles or longs. A column of the null type is one too. */
    INTEGER,
    /** Floats or doubles, read as doubles. */
    FLOATING,
    /** Decimals of up to 38 digits, read as doubles, or as longs where the scale is 0. */
    DECIMAL,
    /** Read as the longs 0 and 1. */
    BOOLEAN,
    /** Read as longs: days since 1970. */
    DATE,
    /** Read as longs: microseconds since 1970. */
    TIMESTAMP,
    /** Read as codes in a dictionary. */
    TEXT,
    /** Bytes that are not marked as text. They can be read as text all the same. */
    BINARY,
    /** A list of numbers or an MLlib vector, read as vectors. */
    VECTOR,
    /** Anything else, such as a map, a time of day or a half-precision float. It is not read. */
    OTHER;

    /** Whether a column of this kind can be read as doubles. */
    public boolean isNumber() {
      return this == INTEGER || this == FLOATING || this == DECIMAL;
    }
  }

  private final String name;
  private final Kind kind;
  private final List<Leaf> leaves;

  ParquetColumn(String name, Kind kind, List<Leaf> leaves) {
    this.name = name;
    this.kind = kind;
    this.leaves = List.copyOf(leaves);
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  /** Whether {@link RowGroupReader#longs} reads this column. */
  public boolean hasLongs() {
    return switch (kind) {
      case INTEGER, BOOLEAN, DATE, TIMESTAMP -> true;
      case DECIMAL -> leaves.get(0).type().scale() == 0;
      default -> false;
    };
  }

  /**
   * The type in parquet-java's words, such as {@code double}, {@code decimal(10,2)}, {@code
   * timestamp(nanos,true)} or {@code array of float}. Parts of one table must agree on it.
   */
  public String type() {
    StringJoiner text = new StringJoiner(", ");
    for (Leaf leaf : leaves) {
      String type = leaf.type().description();
      text.add(leaf.maxRepetition() > 0 ? "array of " + type : type);
    }
    return text.toString();
  }

  List<Leaf> leaves() {
    return leaves;
  }

  @Override
  public String toString() {
    return name + ": " + type();
  }
}
