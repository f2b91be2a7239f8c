package io.tailbound.source;

import io.tailbound.input.Amounts;
import io.tailbound.input.CsvRow;
import io.tailbound.source.CsvParser.Field;
import io.tailbound.source.CsvParser.Parsed;
import io.tailbound.source.CsvParser.Place;
import io.tailbound.source.CsvParser.Use;
import java.util.Collection;
import java.util.List;

/**
 * Parses lines below the header from their bytes, for one thread. It passes a row of plain numbers
 * itself. Any other row is judged by the {@link CsvParser}, so the rules and messages are its own.
 */
final class AsciiLines {
  private final CsvParser parser;
  private final AsciiCells cells;
  private final Field[] fields;
  private final int outputs;

  /** Whether a row whose outputs are plain numbers is surely chosen. */
  private final boolean passesNumbers;

  /** Whether such a row could be the header again. */
  private final boolean headerHasNumbers;

  private String file = "";
  private String stem = "";

  AsciiLines(CsvParser parser) {
    this.parser = parser;
    fields = parser.fields().toArray(Field[]::new);
    outputs = parser.outputs().size();
    List<Field> numbers =
        parser.fields().subList(0, outputs).stream()
            .filter(field -> field.use() != Use.TEXT && isInRow(field))
            .toList();
    boolean[] numeric = new boolean[parser.width()];
    numbers.forEach(field -> numeric[field.position()] = true);
    cells = new AsciiCells(parser.dialect().delimiter(), parser.dialect().numbers(), numeric);
    passesNumbers = outputs > 0 && numbers.size() == outputs && parser.where().isEmpty();
    List<String> header = parser.dialect().header();
    headerHasNumbers =
        numbers.stream()
            .allMatch(
                f -> f.position() < header.size() && Amounts.isAmount(header.get(f.position())));
  }

  /**
   * Adds a line's row, if it is chosen.
   *
   * @param line the line's number, counted from the place
   * @return false if the line is left to {@link CsvParser#parse}
   */
  boolean parse(byte[] bytes, int line, Place place, Collection<Parsed> rows) {
    if (!cells.split(bytes)) {
      return false;
    }
    if (passesNumbers && (!headerHasNumbers || parser.shapeFault(cells) == null)) {
      double[] numbers = new double[outputs];
      if (takeNumbers(numbers) && othersAreSound(place)) {
        return rows.add(new Parsed(new NumberRow(numbers), null));
      }
    }
    CsvRow row = new CsvRow(line, cells);
    if (row.isBlank() || parser.shapeFault(cells) != null) {
      return false;
    }
    if (parser.isChosen(row, place)) {
      rows.add(parser.row(row, place, stem(place), outputs));
    }
    return true;
  }

  private boolean takeNumbers(double[] numbers) {
    for (int i = 0; i < numbers.length; i++) {
      double number = cells.number(fields[i].position());
      if (Double.isNaN(number) || (fields[i].use() == Use.WEIGHT && number < 0)) {
        return false;
      }
      numbers[i] = number;
    }
    return true;
  }

  /** Checks the columns that are not given out. No label of a total ends in a digit. */
  private boolean othersAreSound(Place place) {
    for (int i = outputs; i < fields.length; i++) {
      Field field = fields[i];
      if (field.use() == Use.LABEL && isInRow(field) && cells.endsInDigit(field.position())) {
        continue;
      }
      String cell =
          field.position() < 0 ? stem(place) : parser.cell(cells, field.position(), place);
      if (parser.fault(field, cell, null) != null) {
        return false;
      }
    }
    return true;
  }

  private boolean isInRow(Field field) {
    return field.position() >= 0 && field.position() < parser.width();
  }

  private String stem(Place place) {
    if (!place.file().equals(file)) {
      file = place.file();
      stem = FileSet.stem(file);
    }
    return stem;
  }
}
