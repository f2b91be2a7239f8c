package io.tailbound.engine;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.layout.WideSchema;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;

/**
 * A cell that a scan refuses: null, NaN, infinite, or a negative weight. A task returns it in place
 * of its result, since Spark would log an exception and try the task again.
 */
public final class BadCell extends Exception {
  /** Stands for the column when a row's array of lines is faulty as a whole. */
  static final int ARRAY = -1;

  /** The same for the arrays of a sparse row. */
  static final int CELLS = -2;

  /** The same for the bytes of a row's events. */
  static final int EVENTS = -3;

  public static final long UNKNOWN_ROW = -1;

  private static final long serialVersionUID = 1L;

  private final int column;
  private final String found;
  private final Place place;

  /**
   * Where a cell lies.
   *
   * @param file a URI, or empty if it is not known
   * @param offset the byte of the file at which the task began to read it
   * @param row counted from 0, from the offset on
   */
  public record Place(String file, long offset, long row) implements Serializable {}

  /** Columns are numbered from 0: the lines, then the weight, then the period. */
  public BadCell(int column, String found, long row) {
    this(column, found, new Place("", 0, row));
  }

  private BadCell(int column, String found, Place place) {
    super(found, null, false, false);
    this.column = column;
    this.found = found;
    this.place = place;
  }

  public int column() {
    return column;
  }

  public Place place() {
    return place;
  }

  public BadCell at(Place other) {
    return new BadCell(column, found, other);
  }

  public InputException refusal(WideSchema table) {
    String where = place.file().isEmpty() ? table.name() : Credentials.hide(decoded(place.file()));
    if (place.row() != UNKNOWN_ROW) {
      where += String.format(Locale.ROOT, ", row %,d", place.row() + 1);
    }
    return new InputException(where + ": " + fault(table));
  }

  private String fault(WideSchema table) {
    List<String> lines = table.lines();
    if (column == ARRAY) {
      return "the array of lines %s. Give every row %d numbers.".formatted(found, lines.size());
    }
    if (column == CELLS) {
      return ("a sparse row needs one value for each of its lines, whose numbers must ascend from 0"
              + " to at most %d. Prepare the table again.")
          .formatted(lines.size() - 1);
    }
    if (column == EVENTS) {
      return "a row's events are not as prepare wrote them. Prepare the table again.";
    }
    if (column < lines.size()) {
      return ("column %s is %s. A scenario is never skipped, since it may belong to the tail."
              + " Give the cell a finite number, or leave the row out with scenarios.filter.")
          .formatted(Names.quote(lines.get(column)), found);
    }
    if (column == lines.size()) {
      return "the weight %s is %s. Give every scenario a finite weight of at least 0."
          .formatted(Names.quote(table.weight()), found);
    }
    return "the period is %s. Give every row a period.".formatted(found);
  }

  /** A local file's plain path, in place of its escaped URI. */
  private static String decoded(String file) {
    try {
      URI uri = new URI(file);
      return "file".equals(uri.getScheme()) && uri.getPath() != null ? uri.getPath() : file;
    } catch (URISyntaxException e) {
      return file;
    }
  }
}
