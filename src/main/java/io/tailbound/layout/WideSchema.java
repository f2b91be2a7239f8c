package io.tailbound.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What each scenario of a wide table has.
 *
 * @param name names the table in a message, with no credentials
 * @param weight the name of the weight column, for messages; empty when all rows weigh the same
 * @param hasPeriods whether scenarios belong to Oasis periods, within which they are not
 *     independent
 * @param events null unless the scenarios also come event by event
 */
public record WideSchema(
    String name,
    List<String> lines,
    String weight,
    boolean hasPeriods,
    @Nullable EventGroups events) {
  public WideSchema(String name, List<String> lines, String weight, boolean hasPeriods) {
    this(name, lines, weight, hasPeriods, null);
  }

  public boolean weighted() {
    return !weight.isEmpty();
  }
}
