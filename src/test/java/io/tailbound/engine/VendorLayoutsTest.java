package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static io.tailbound.engine.Opened.sql;
import static io.tailbound.engine.Opened.write;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms in which vendors and people write losses. {@link Opened} runs both engines. */
class VendorLayoutsTest {
  @TempDir Path folder;

  @Test
  void addsUpEventsThatHaveAColumnForEachLine() {
    String settings = "long: {scenario: [year], event: [id], count: 4}, exclude: [magnitude]";
    Path parquet = folder.resolve("p");
    sql("select * from values (1, 7, 6.5, 2, 0), (1, 8, 7.0, 3, 4), (3, 7, 6.5, 0, 0), (4, 9, 5.0, 0, 1) t(year, id, magnitude, wind, quake)")
        .write()
        .parquet(parquet.toString());
    for (Path table :
        List.of(
            parquet,
            csv("year,id,magnitude,wind,quake/1,7,6.5,2,0/1,8,7,3,4/3,7,6.5,0,0/4,9,5,0,1/"))) {
      Opened opened = Opened.at(table, settings);
      assertThat(opened.lines()).containsExactly("wind", "quake");
      assertThat(opened.rows())
          .containsExactlyInAnyOrder(row(5, 4), row(0, 0), row(0, 0), row(0, 1));
      assertThat(opened.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet"})
  void namesLinesAfterTheirFiles(String format) throws IOException {
    Path files = Files.createDirectory(folder.resolve("ylts"));
    List<String> names = List.of("A+B 50%", "Layer 1.5");
    for (int i = 0; i < names.size(); i++) {
      Path written = folder.resolve("w" + i);
      sql("select id as year, 10 * id + %s as loss from range(1, 3, 1, 1)".formatted(i))
          .write()
          .option("header", true)
          .format(format)
          .save(written.toString());
      try (Stream<Path> parts = Files.list(written)) {
        Files.move(
            parts
                .filter(part -> part.getFileName().toString().startsWith("part"))
                .findFirst()
                .orElseThrow(),
            files.resolve(names.get(i) + "." + format));
      }
    }
    Opened opened =
        Opened.at(files, "long: {scenario: [year], line: _file, value: loss, count: 3}");
    assertThat(opened.lines()).isEqualTo(names);
    assertThat(opened.rows()).containsExactlyInAnyOrder(row(10, 11), row(20, 21), row(0, 0));
    assertThat(Opened.at(files, "long: {scenario: [year], count: 3}").warnings())
        .contains("line to _file");
  }

  @Test
  void sharesTheWeightThatIsLeftAmongTheScenariosWithNoRow() {
    Path file = csv("period,weight,a/1,0.25,3/1,0.25,4/4,0.5,1/");
    assertThat(Opened.at(file, "weight: weight, long: {scenario: [period], count: 4}").rows())
        .containsExactlyInAnyOrder(row(7, 0.25), row(1, 0.5), row(0, 0.125), row(0, 0.125));
    assertThat(Opened.at(file, "weight: weight, long: {scenario: [period]}").warnings())
        .contains("add up to 0.75");
  }

  @Test
  void whereChoosesRowsBeforeTheirCellsAreChecked() {
    Path parquet = folder.resolve("p");
    sql("select * from values ('US', 21d, 1), ('us ', 23d, 2), ('EU', 23d, 3), ('JP', 23d, null), (null, 23d, 5) t(region, v, a)")
        .write()
        .parquet(parquet.toString());
    for (Path table :
        List.of(parquet, csv("region,v,a/US,21,1/us ,23.0,2/EU,23,3/JP,23,/,23,5/"))) {
      Opened opened = Opened.at(table, "where: {Region: [us, EU], v: 23}");
      assertThat(opened.rows()).containsExactlyInAnyOrder(row(2), row(3));
      assertThat(opened.warnings()).contains("Some rows have nothing in 'region'");
      assertThat(opened.provenance().filter()).isEqualTo("Region in ('us', 'EU') and v in ('23')");
      refused(() -> Opened.at(table, "where: {region: USA}"), "unknown value 'USA'");
      refused(() -> Opened.at(table, "where: {regio: US}"), "Did you mean 'region'");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b/\" $1,234.00 \", $-   /\"$(2,000.00)\",($5.50)/",
        "a,b/\"$1,234\",-/\"-$2,000\",-$5.5/",
        "a;b/1.234,00 \u20ac;- \u20ac/-2.000,00 \u20ac;(5,50 \u20ac)/",
        "a;b/CHF 1'234.00;\u2013/CHF -2'000.00;CHF 5.50-/",
        "\"a\" \"b\"/\"1\" 1234 0/\"2\" -2000 -5.5/",
        "a\tb/1\t1234\t0/2\t-2000\t-5.5/",
        "\"a\",\"b\"/\"17\",1234,0/\"4\",-2e3,-5.5/"
      })
  void readsNumbersAndHeadersAsPeopleSaveThem(String table) {
    Opened opened = Opened.at(csv(table));
    assertThat(opened.lines()).containsExactly("a", "b");
    assertThat(opened.rows()).containsExactly(row(1234, 0), row(-2000, -5.5));
  }

  @Test
  void doesNotTakeEveryShortHeaderForThatOfR() {
    refused(() -> Opened.at(csv("a,b/5,1,2/3,4,7/")), "3 cells", "the header has 2");
    assertThat(Opened.at(csv("year,a/1,5,2/2,4,7/")).warnings()).contains("one cell short");
  }

  private Path csv(String table) {
    return write(folder.resolve("t.csv"), table.replace('/', '\n'));
  }
}
