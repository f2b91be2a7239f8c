package io.tailbound.layout;

import com.google.gson.JsonPrimitive;
import io.tailbound.source.RawColumn;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An event loss table (ELT): events that occur at Poisson rates, each with a loss to some lines.
 * Its events and lines are sorted, so the order of the stored rows does not matter.
 *
 * @param labels the columns of labels that each loss has
 */
public record EventLossTable(List<String> lines, List<String> labels, List<Event> events)
    implements Serializable {
  /** The key in the metadata of a drawn table's year that says how many years were drawn. */
  public static final String YEARS = "tailbound.years";

  /** The columns of the drawn years. Any labels follow them. */
  static final List<String> DRAWN = List.of("year", "occurrence", "event", "line", "loss");

  /** The {@code long} section that reads so many years, once they are drawn. */
  public static String longSection(long years) {
    return "{scenario: [year], event: [occurrence, event], line: line, value: loss, count: %s}"
        .formatted(years);
  }

  /** How many years a column numbers, if simulate wrote it; otherwise null. */
  static @Nullable Long yearsDrawn(RawColumn year) {
    return year.metadata().get(YEARS) instanceof JsonPrimitive years && years.isNumber()
        ? years.getAsLong()
        : null;
  }

  /** The rate is the mean number of occurrences in a year. */
  public record Event(String name, double rate, List<Loss> losses) implements Serializable {}

  /**
   * The law of one event's loss to one line. It lies between 0 and the exposure.
   *
   * @param line the line's position
   * @param independent the part of the standard deviation that is the line's own
   * @param correlated the part that it shares with the other lines that the event hits
   */
  public record Loss(
      int line,
      double mean,
      double independent,
      double correlated,
      double exposure,
      List<String> labels)
      implements Serializable {
    /** The two parts add up, by the convention of RMS. */
    public double sd() {
      return independent + correlated;
    }

    /** Whether no beta law has so large a variance. The widest law is all or nothing. */
    public boolean isAllOrNothing() {
      return sd() > 0 && sd() * sd() >= mean * (exposure - mean);
    }
  }
}
