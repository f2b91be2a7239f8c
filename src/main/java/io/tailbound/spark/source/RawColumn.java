package io.tailbound.spark.source;

import java.io.Serializable;
import org.apache.spark.sql.types.Metadata;

/**
 * A column of a stored table.
 *
 * @param name the name, without padding
 * @param position where it stands in the table, from 0
 * @param metadata what Spark keeps beside the column
 */
public record RawColumn(String name, int position, Kind kind, Metadata metadata)
    implements Serializable {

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
