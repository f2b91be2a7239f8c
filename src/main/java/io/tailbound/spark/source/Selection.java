package io.tailbound.spark.source;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a layout wants of a stored table.
 *
 * @param keys columns that are read as they stand, or as text
 * @param numbers columns that are read as numbers; a vector becomes an array
 * @param presumedText columns that were left out only for being text, so must hold no number
 * @param filter a Spark SQL condition on any of the table's columns
 */
public record Selection(
    List<RawColumn> keys,
    List<RawColumn> numbers,
    List<RawColumn> presumedText,
    @Nullable String filter) {}
