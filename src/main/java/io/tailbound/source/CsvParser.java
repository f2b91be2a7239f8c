package io.tailbound.source;

import io.tailbound.input.Amounts;
import io.tailbound.input.CsvDialect;
import io.tailbound.input.CsvRecords;
import io.tailbound.input.CsvRow;
import io.tailbound.input.Decoding;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.input.SheetCells;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns CSV text into typed rows, with a {@link CsvNote} on each faulty one.
 *
 * @param width the cells in a row, with any empty ones that end every row
 * @param fields what to do with each cell; a partition folder's has a position from {@code width}
 * @param where for some positions, the cells that a row must have there, or it is passed over
 * @param currency the currency that an amount may show; empty text if it may show none
 * @param filtered whether scenarios.filter may yet drop a faulty row
 */
public record CsvParser(
    CsvDialect dialect,
    int width,
    List<Field> fields,
    Map<Integer, Set<String>> where,
    String currency,
    boolean filtered)
    implements Serializable {
  /** What the parser does with a column. It gives out the first four, and only checks the rest. */
  enum Use {
    TEXT,
    NUMBER,
    /** A number that is at least 0. */
    WEIGHT,
    /** A number that only the filter needs. It may be empty. */
    FILTER_NUMBER,
    /** A column that was left out for being text, so must hold no number. */
    NO_NUMBER,
    /** A column that must not label its row as a total. */
    LABEL,
    /** A column with no name, which must hold nothing. */
    EMPTY;

    boolean givenOut() {
      return compareTo(FILTER_NUMBER) <= 0;
    }
  }

  /** One use of a column. The fields that are given out come first. */
  record Field(String name, int position, Use use) implements Serializable {}

  /** The values of the {@link #outputs}, each a String, a Double or null, and any note on them. */
  public record Parsed(List<@Nullable Object> values, @Nullable CsvNote note) {
    boolean isFatal() {
      return note != null && note.kind() == CsvNote.Kind.FATAL;
    }
  }

  /**
   * Where some text lies.
   *
   * @param block the byte at which its block of the file starts
   * @param linesBefore the lines of the block that come before it
   * @param folderCells the values of the file's partition folders
   */
  record Place(String file, long block, long linesBefore, List<String> folderCells) {
    boolean startsFile() {
      return block == 0 && linesBefore == 0;
    }

    CsvNote note(CsvNote.Kind kind, long line, String fault) {
      return new CsvNote(kind, file, block, linesBefore + line, fault);
    }

    Parsed fatal(long line, String fault) {
      return new Parsed(List.of(), note(CsvNote.Kind.FATAL, line, fault));
    }
  }

  /**
   * The columns of a parsed row: those of the projection, then the others that its filter needs.
   */
  public List<String> outputs() {
    return fields.stream().filter(field -> field.use().givenOut()).map(Field::name).toList();
  }

  /** The outputs that are numbers. The others are text. */
  public Set<String> numbers() {
    return fields.stream()
        .filter(field -> field.use().givenOut() && field.use() != Use.TEXT)
        .map(Field::name)
        .collect(Collectors.toSet());
  }

  /** Parses whole rows, up to the first fatal fault. */
  List<Parsed> parse(String text, Place place) {
    long zeroedAt = Decoding.zeroedAt(text);
    return zeroedAt > 0 ? List.of(place.fatal(zeroedAt, Decoding.ZEROED)) : rows(text, place);
  }

  private List<Parsed> rows(String text, Place place) {
    CsvRecords records = CsvRecords.of(text, dialect.delimiter());
    List<Parsed> rows = new ArrayList<>();
    int outputs = outputs().size();
    String file = FileSet.stem(place.file());
    boolean wantsHeader = place.startsFile();
    int blankAt = 0;
    for (CsvRow next : records.rows()) {
      if (wantsHeader && next.line() <= dialect.skipLines()) {
        continue;
      }
      if (next.isBlank()) {
        blankAt = blankAt == 0 ? next.line() : blankAt;
        continue;
      }
      String fault = wantsHeader ? headerFault(next.cells()) : shapeFault(next.cells());
      if (fault != null) {
        return with(rows, place.fatal(next.line(), fault));
      }
      if (width == 1 && blankAt > 0 && !(place.startsFile() && rows.isEmpty())) {
        String gap = "the only cell is empty. Write 0 for no loss, or delete the row.";
        return with(rows, place.fatal(blankAt, gap));
      }
      if (!wantsHeader && isChosen(next, place)) {
        rows.add(row(next, place, file, outputs));
        if (rows.get(rows.size() - 1).isFatal()) {
          return rows;
        }
      }
      wantsHeader = false;
      blankAt = 0;
    }
    if (records.brokenAt() > 0) {
      String quote = "a quote is stray or never closed. Mend it, or copy the file again.";
      return with(rows, place.fatal(records.brokenAt(), quote));
    }
    return wantsHeader ? with(rows, place.fatal(1, "the file has no header.")) : rows;
  }

  private @Nullable String headerFault(List<String> cells) {
    List<String> names = cells.stream().map(Names::key).toList();
    return names.equals(
            dialect.header().stream().skip(dialect.shortHeader() ? 1 : 0).map(Names::key).toList())
        ? null
        : "the header is %s, but that of the first file is %s. Write all files alike."
            .formatted(Names.list(cells), Names.list(dialect.header()));
  }

  @Nullable String shapeFault(List<String> cells) {
    if (cells.size() != width && cells.size() != dialect.header().size()) {
      return ("the row has %s cells, but the header has %s. Mend or delete the row, or copy the"
              + " file again if it is cut short.")
          .formatted(cells.size(), dialect.header().size());
    }
    // A header of short numbers, such as 0,1, may equal a real scenario by chance.
    boolean repeated =
        cells.equals(dialect.header()) && !String.join("", cells).matches("\\d{1,9}");
    return repeated ? "the header is repeated. Delete the row." : null;
  }

  boolean isChosen(CsvRow row, Place place) {
    for (Map.Entry<Integer, Set<String>> condition : where.entrySet()) {
      if (!condition
          .getValue()
          .contains(Names.clean(cell(row.cells(), condition.getKey(), place)))) {
        return false;
      }
    }
    return true;
  }

  Parsed row(CsvRow row, Place place, String file, int outputs) {
    @Nullable Object[] values = new Object[outputs];
    String fault = null;
    boolean fatal = !filtered;
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      boolean ofFile = field.position() == RawColumn.FILE.position();
      String cell = ofFile ? file : cell(row.cells(), field.position(), place);
      if (i < outputs) {
        values[i] = value(field, cell);
      }
      // The filter cannot judge a row whose own input is bad, so that fault is fatal.
      boolean decides = field.use() == Use.FILTER_NUMBER;
      // A label such as Total explains a row's other faults, so its message replaces theirs.
      if (fault == null || decides || field.use() == Use.LABEL) {
        String found = fault(field, cell, i < outputs ? values[i] : null);
        fault = found == null ? fault : found;
        fatal |= decides && found != null;
      }
    }
    CsvNote.Kind kind = fatal ? CsvNote.Kind.FATAL : CsvNote.Kind.BAD_CELL;
    return new Parsed(
        Arrays.asList(values), fault == null ? null : place.note(kind, row.line(), fault));
  }

  String cell(List<String> cells, int position, Place place) {
    if (position >= width) {
      return place.folderCells().get(position - width);
    }
    return position < cells.size() ? cells.get(position) : "";
  }

  private @Nullable Object value(Field field, String cell) {
    if (cell.isEmpty()) {
      return null;
    }
    if (field.use() == Use.TEXT) {
      return Names.clean(cell);
    }
    double number =
        (field.position() < width ? dialect.numbers() : Numbers.POINT).read(Amounts.bare(cell));
    return Double.isNaN(number) ? null : number;
  }

  @Nullable String fault(Field field, String cell, @Nullable Object value) {
    String fault =
        field.use().givenOut() && SheetCells.isFault(cell)
            ? SheetCells.explain(cell)
            : faultOfUse(field.use(), cell, value);
    if (fault == null) {
      return null;
    }
    Object column = field.name().isEmpty() ? field.position() + 1 : Names.quote(field.name());
    return "column " + column + ": " + fault;
  }

  private @Nullable String faultOfUse(Use use, String cell, @Nullable Object value) {
    boolean read = value != null;
    return switch (use) {
      case TEXT -> null;
      case NUMBER -> read ? Amounts.whyForeign(cell, currency) : notANumber(cell);
      case WEIGHT -> value instanceof Double weight ? weightFault(weight) : notANumber(cell);
      case FILTER_NUMBER -> read || cell.isEmpty() ? null : notANumber(cell);
      case NO_NUMBER ->
          CellKinds.isAmount(cell)
              ? Names.quote(cell)
                  + " is a number among text. Mend the column, or list it under"
                  + " scenarios.exclude."
              : null;
      case LABEL -> Labels.marksSummaryRow(cell) ? notAScenario(cell) : null;
      case EMPTY -> cell.isEmpty() ? null : Names.quote(cell) + " has no name above it. Add one.";
    };
  }

  private static @Nullable String weightFault(double weight) {
    return weight < 0
        ? "the weight is %s. Give every scenario a weight of at least 0."
            .formatted(Numbers.show(weight))
        : null;
  }

  private String notANumber(String cell) {
    if (Labels.marksSummaryRow(cell)) {
      return notAScenario(cell);
    }
    String wayOut;
    if (cell.isEmpty()) {
      wayOut =
          "Write 0 for no loss or, if the column is not needed, list it under scenarios.exclude.";
    } else if (Amounts.isAmount(cell)) {
      wayOut = "Use one decimal mark throughout, and set scenarios.decimal to \".\" or \",\".";
    } else {
      wayOut = "Mend the cell or, if the column is not needed, list it under scenarios.exclude.";
    }
    return dialect.numbers().whyNot(Amounts.isAmount(cell) ? Amounts.bare(cell) : cell)
        + ". "
        + wayOut;
  }

  private static String notAScenario(String cell) {
    return Names.quote(cell)
        + " marks a row of totals or other statistics, which is not a scenario. Delete the row, or"
        + " leave it out with scenarios.filter.";
  }

  private static List<Parsed> with(List<Parsed> rows, Parsed last) {
    rows.add(last);
    return rows;
  }
}
