package io.tailbound.source;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns and rows that a layout wants of a stored table.
 *
 * @param keys columns that are read as they stand, or as text
 * @param numbers columns that are read as numbers; a vector becomes an array
 * @param presumedText columns that were left out only for being text, so must hold no number
 * @param filter a Spark SQL condition on any of the table's columns
 * @param labels those of the keys in which a parser still refuses the label of a total
 */
public record Projection(
    List<RawColumn> keys,
    List<RawColumn> numbers,
    List<RawColumn> presumedText,
    @Nullable String filter,
    List<RawColumn> labels) {
  public Projection(
      List<RawColumn> keys,
      List<RawColumn> numbers,
      List<RawColumn> presumedText,
      @Nullable String filter) {
    this(keys, numbers, presumedText, filter, List.of());
  }

  /** The same, with each key once. */
  public Projection withoutRepeats() {
    return new Projection(keys.stream().distinct().toList(), numbers, presumedText, filter, labels);
  }

  /** The columns of a projected row, in order: the keys, then the numbers. */
  public List<RawColumn> columns() {
    return Stream.concat(keys.stream(), numbers.stream()).toList();
  }
}
