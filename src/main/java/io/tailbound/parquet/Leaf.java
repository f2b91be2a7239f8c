package io.tailbound.parquet;

import java.util.List;

/**
 * A primitive field of the schema, which has one column chunk in each row group.
 *
 * @param index its place among the file's leaves
 * @param path the names from the top-level column down to it
 * @param maxDefinition the definition level of a value that is not null
 * @param maxRepetition the number of lists that it lies in
 * @param elementDefinition the lowest definition level at which its innermost list has an element
 */
record Leaf(
    int index,
    List<String> path,
    LeafType type,
    int maxDefinition,
    int maxRepetition,
    int elementDefinition) {}
