package io.tailbound.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.input.CsvDialect;
import io.tailbound.input.InputException;
import io.tailbound.input.Mutations;
import io.tailbound.input.Numbers;
import io.tailbound.source.CsvBlocks.FileLine;
import io.tailbound.source.CsvParser.Field;
import io.tailbound.source.CsvParser.Parsed;
import io.tailbound.source.CsvParser.Place;
import io.tailbound.source.CsvParser.Use;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CsvParserTest {
  private static final String VALID = "a,note,b\n1.5,\"x,\ny\",(2)\n\n3,z,\"1,000.5\"\n4e2,,5%\n";
  private static final CsvParser PARSER =
      new CsvParser(
          new CsvDialect(',', 0, List.of("a", "note", "b"), false, Numbers.POINT),
          3,
          List.of(
              new Field("a", 0, Use.NUMBER),
              new Field("b", 2, Use.NUMBER),
              new Field("note", 1, Use.NO_NUMBER),
              new Field("note", 1, Use.LABEL)),
          Map.of(),
          "",
          false);

  @Test
  void givesFiniteNumbersOrAFaultAndTheSameLineByLineAsWhole() {
    int refused =
        Mutations.refusals(
            VALID,
            5000,
            mutated -> {
              String text = mutated.replace("\ufeff", "").replace('\r', ' ');
              List<Parsed> rows = PARSER.parse(text, new Place("t.csv", 0, 0, List.of()));
              if (!text.isEmpty()) {
                assertThat(lineByLine(text)).as(text).isEqualTo(rows);
              }
              if (rows.stream().anyMatch(row -> row.note() != null)) {
                throw new InputException("refused");
              }
              assertThat(rows)
                  .allMatch(
                      row ->
                          Double.isFinite(
                              (Double) row.values().get(0) - (Double) row.values().get(1)));
            });
    assertThat(refused).isBetween(1000, 4900);
  }

  private static List<Parsed> lineByLine(String text) {
    List<FileLine> lines =
        text.lines()
            .map(line -> new FileLine(line.getBytes(UTF_8), "t.csv", 0, List.of()))
            .toList();
    List<Parsed> rows = new ArrayList<>();
    new CsvBlocks(lines.iterator(), PARSER, "UTF-8").forEachRemaining(rows::add);
    return rows.subList(0, rows.size() - 1); // less the note that ends the block
  }
}
