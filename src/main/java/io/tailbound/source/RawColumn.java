package io.tailbound.source;

import com.google.gson.JsonObject;
import io.tailbound.problem.ScenarioSource;

/**
 * A column of a stored table.
 *
 * @param name the name, without padding
 * @param position where it stands in the table, from 0
 * @param metadata the JSON that Spark's schema keeps with the column, which may be empty
 */
public record RawColumn(String name, int position, Kind kind, JsonObject metadata) {

  /** Stands for the name of each row's file, less its extensions. It is read like a key. */
  public static final RawColumn FILE =
      new RawColumn(ScenarioSource.LongLayout.FILE, -1, Kind.TEXT, new JsonObject());

  /** What a column holds, as far as its type or its first rows tell. */
  public enum Kind {
    NUMBER("numbers"),
    VECTOR("an array"),
    TEXT("text"),
    DATE("dates"),
    PARTITION("a partition column"),
    INDEX("a row index"),
    OTHER("not numbers");

    private final String description;

    Kind(String description) {
      this.description = description;
    }

    public String description() {
      return description;
    }
  }
}
