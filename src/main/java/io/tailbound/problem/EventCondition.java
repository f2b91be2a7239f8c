package io.tailbound.problem;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The rows of a long table that count towards a limit, such as those of one peril and zone.
 *
 * @param where the columns that choose rows, each with the values that a row may have
 */
public record EventCondition(Map<String, List<String>> where) implements Serializable {
  /** The most distinct conditions in a problem. A row keeps one bit of a long for each. */
  public static final int MAX_DISTINCT = Long.SIZE;

  public EventCondition {
    Check.that(!where.isEmpty(), "a condition needs a column", where);
    Map<String, List<String>> copy = new LinkedHashMap<>();
    where.forEach((column, values) -> copy.put(column, List.copyOf(values)));
    where = Collections.unmodifiableMap(copy);
  }
}
