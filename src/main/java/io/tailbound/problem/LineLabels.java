package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;

/**
 * One of the user's own columns of a terms file, by which reports group the lines.
 *
 * @param values one for each line, or the empty text. Labels that {@code where} takes as the same
 *     have one spelling
 */
public record LineLabels(String column, List<String> values) implements Serializable {
  public LineLabels {
    values = List.copyOf(values);
  }
}
