package io.tailbound.spark.source;

import io.tailbound.input.CsvDialect;
import io.tailbound.input.CsvRow;
import io.tailbound.input.Decoding;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns CSV text into typed rows, on the driver or in a task.
 *
 * <p>A fault is not thrown but noted in its row, since {@code scenarios.filter} may yet drop the
 * row, and since a task does not know how many lines of the file come before its block.
 *
 * @param width the cells in a row, with any empty ones that end every row
 * @param fields what to do with the cells; those of partition folders count on from {@code width}
 * @param filtered whether a filter is to come
 */
record CsvParser(CsvDialect dialect, int width, List<Field> fields, boolean filtered)
    implements Serializable {
  static final String NOTE = "tailbound_note";
  static final String FILE = "tailbound_file";
  static final String BLOCK = "tailbound_block";
  static final String LINE = "tailbound_line";
  static final String FAULT = "tailbound_fault";

  /** A note on a row that is faulty unless the filter drops it. */
  static final int BAD_CELL = 1;

  /** A note on a fault that no filter mends. Its block is read no further. */
  static final int FATAL = 2;

  /** A note that ends a block, and holds its number of lines. */
  static final int BLOCK_END = 3;

  private static final int NOTE_COLUMNS = 5;

  /** What a column is to the parser. Those up to {@code FILTER_NUMBER} are given out. */
  enum Use {
    TEXT,
    NUMBER,
    WEIGHT,
    FILTER_NUMBER,
    NO_NUMBER,
    LABEL,
    EMPTY;

    boolean givenOut() {
      return compareTo(FILTER_NUMBER) <= 0;
    }
  }

  /** One use of a column. The fields that are given out come first. */
  record Field(String name, int position, Use use) implements Serializable {
    DataType type() {
      return use == Use.TEXT ? DataTypes.StringType : DataTypes.DoubleType;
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
  }

  /** The fields that are given out, then the columns of a note, which are null in a sound row. */
  StructType schema() {
    StructType schema = new StructType();
    for (Field field : fields.subList(0, outputs())) {
      schema = schema.add(field.name(), field.type());
    }
    return schema
        .add(NOTE, DataTypes.IntegerType)
        .add(FILE, DataTypes.StringType)
        .add(BLOCK, DataTypes.LongType)
        .add(LINE, DataTypes.LongType)
        .add(FAULT, DataTypes.StringType);
  }

  /** The type that a filter sees in a column. */
  DataType typeOf(String column) {
    return fields.stream()
        .filter(field -> field.name().equals(column))
        .findFirst()
        .map(Field::type)
        .orElse(DataTypes.StringType);
  }

  /** Parses whole rows, up to the first fatal fault. */
  List<Row> parse(String text, Place place) {
    long zeroedAt = Decoding.zeroedAt(text);
    return zeroedAt > 0
        ? List.of(note(FATAL, place, zeroedAt, Decoding.ZEROED))
        : rows(text, place);
  }

  private List<Row> rows(String text, Place place) {
    CsvRecords records = CsvRecords.of(text, dialect.delimiter());
    List<Row> rows = new ArrayList<>();
    int outputs = outputs();
    boolean wantsHeader = place.startsFile();
    int blankAt = 0;
    for (CsvRow next : records.rows()) {
      if (wantsHeader && next.line() <= dialect.skipLines()) {
        continue;
      }
      if (CsvRecords.isBlank(next)) {
        blankAt = blankAt == 0 ? next.line() : blankAt;
        continue;
      }
      String fault = wantsHeader ? headerFault(next.cells()) : shapeFault(next.cells());
      if (fault != null) {
        return with(rows, note(FATAL, place, next.line(), fault));
      }
      if (width == 1 && blankAt > 0 && !(place.startsFile() && rows.isEmpty())) {
        String gap = "the only cell is empty. Write 0 for no loss, or delete the row.";
        return with(rows, note(FATAL, place, blankAt, gap));
      }
      if (!wantsHeader) {
        rows.add(row(next, place, outputs));
        if (isFatal(rows.get(rows.size() - 1))) {
          return rows;
        }
      }
      wantsHeader = false;
      blankAt = 0;
    }
    if (records.brokenAt() > 0) {
      String quote = "a quote is stray or never closed. Mend it, or copy the file again.";
      return with(rows, note(FATAL, place, records.brokenAt(), quote));
    }
    return wantsHeader ? with(rows, note(FATAL, place, 1, "the file has no header.")) : rows;
  }

  /** A row that holds only a note. */
  Row note(int note, Place place, long line, @Nullable String fault) {
    return noted(new Object[outputs() + NOTE_COLUMNS], note, place, line, fault);
  }

  static boolean isFatal(Row row) {
    return Integer.valueOf(FATAL).equals(row.get(row.length() - NOTE_COLUMNS));
  }

  static boolean isSound(Row row) {
    return row.isNullAt(row.length() - NOTE_COLUMNS);
  }

  private int outputs() {
    return (int) fields.stream().filter(field -> field.use().givenOut()).count();
  }

  private @Nullable String headerFault(List<String> cells) {
    List<String> names = cells.stream().map(Names::key).toList();
    return names.equals(dialect.header().stream().map(Names::key).toList())
        ? null
        : "the header is %s, but that of the first file is %s. Write all files alike."
            .formatted(Names.list(cells), Names.list(dialect.header()));
  }

  private @Nullable String shapeFault(List<String> cells) {
    if (cells.size() != width && cells.size() != dialect.header().size()) {
      return ("the row has %s cells, but the header has %s. Mend or delete the row, or copy the"
              + " file again if it is cut short.")
          .formatted(cells.size(), dialect.header().size());
    }
    // Short numbers as names, such as 0 and 1, can also be a scenario.
    boolean repeated =
        cells.equals(dialect.header()) && !String.join("", cells).matches("\\d{1,9}");
    return repeated ? "the header is repeated. Delete the row." : null;
  }

  private Row row(CsvRow row, Place place, int outputs) {
    Object[] values = new Object[outputs + NOTE_COLUMNS];
    String fault = null;
    boolean fatal = !filtered;
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      String cell = cell(row.cells(), field.position(), place);
      if (i < outputs) {
        values[i] = value(field, cell);
      }
      boolean decides = field.use() == Use.FILTER_NUMBER;
      // A row's label explains its other faults, so it is looked at even after one.
      if (fault == null || decides || field.use() == Use.LABEL) {
        String found = fault(field, cell, i < outputs ? values[i] : null);
        fault = found == null ? fault : found;
        fatal |= decides && found != null;
      }
    }
    return fault == null
        ? RowFactory.create(values)
        : noted(values, fatal ? FATAL : BAD_CELL, place, row.line(), fault);
  }

  private String cell(List<String> cells, int position, Place place) {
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
    double number = (field.position() < width ? dialect.numbers() : Numbers.POINT).read(cell);
    return Double.isNaN(number) ? null : number;
  }

  private @Nullable String fault(Field field, String cell, @Nullable Object value) {
    boolean read = value != null;
    String fault =
        switch (field.use()) {
          case TEXT -> null;
          case NUMBER -> read ? null : notANumber(cell);
          case WEIGHT -> value instanceof Double weight ? weightFault(weight) : notANumber(cell);
          case FILTER_NUMBER -> read || cell.isEmpty() ? null : notANumber(cell);
          case NO_NUMBER ->
              CellKinds.isAmount(cell)
                  ? Names.quote(cell)
                      + " is a number among text. Mend the column, or list it under"
                      + " scenarios.exclude."
                  : null;
          case LABEL -> Labels.marksSummaryRow(cell) ? notAScenario(cell) : null;
          case EMPTY ->
              cell.isEmpty() ? null : Names.quote(cell) + " has no name above it. Add one.";
        };
    if (fault == null) {
      return null;
    }
    Object column = field.name().isEmpty() ? field.position() + 1 : Names.quote(field.name());
    return "column " + column + ": " + fault;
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
    } else if (Numbers.isNumber(cell)) {
      wayOut = "Use one decimal mark throughout, and set scenarios.decimal to \".\" or \",\".";
    } else {
      wayOut = "Mend the cell or, if the column is not needed, list it under scenarios.exclude.";
    }
    return dialect.numbers().whyNot(cell) + ". " + wayOut;
  }

  private static String notAScenario(String cell) {
    return Names.quote(cell)
        + " marks a row of totals or other statistics, which is not a scenario. Delete the row, or"
        + " leave it out with scenarios.filter.";
  }

  private static Row noted(
      @Nullable Object[] values, int note, Place place, long line, @Nullable String fault) {
    @Nullable Object[] notes = {
      note, place.file(), place.block(), place.linesBefore() + line, fault
    };
    System.arraycopy(notes, 0, values, values.length - NOTE_COLUMNS, NOTE_COLUMNS);
    return RowFactory.create(values);
  }

  private static List<Row> with(List<Row> rows, Row last) {
    rows.add(last);
    return rows;
  }
}
