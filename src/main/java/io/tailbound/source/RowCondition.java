package io.tailbound.source;

import java.util.Set;

/**
 * One condition of {@code scenarios.where}, once it has been matched to a column.
 *
 * @param values the cells that a row may have, spelled as the engine that reads it spells them
 */
public record RowCondition(RawColumn column, Set<String> values) {}
