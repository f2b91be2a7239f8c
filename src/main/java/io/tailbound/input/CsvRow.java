package io.tailbound.input;

import java.util.List;

/**
 * One row of a CSV file.
 *
 * @param line the line of the file that it starts on, from 1
 * @param cells without their padding
 */
public record CsvRow(int line, List<String> cells) {
  public boolean isBlank() {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  int width() {
    return cells.size();
  }

  int filled() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  int numbers() {
    return (int) cells.stream().filter(Amounts::isAmount).count();
  }
}
