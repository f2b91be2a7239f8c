package io.tailbound.source;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.input.CsvDialect;
import io.tailbound.input.Numbers;
import io.tailbound.source.CsvBlocks.FileLine;
import io.tailbound.source.CsvParser.Field;
import io.tailbound.source.CsvParser.Parsed;
import io.tailbound.source.CsvParser.Place;
import io.tailbound.source.CsvParser.Use;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Lines that are parsed from their bytes give what the general reader gives. */
class AsciiCellsTest {
  /** A block that does not start its file, so that no header comes first. */
  private static final Place PLACE = new Place("t.csv", 1, 0, List.of("7"));

  private static final List<String> ODD_CELLS =
      List.of(
          ("|0|-0|-0.0|-0e0|007|1.|.5|-.5|-|--1|+1|1.234|1,234|1.2.3|1e|1e+|1E-3|1e400|1e-400|1e00001"
                  + "|1d|1f|0x10|NaN|Infinity|1_000|5%|(2)|2-| 3 |$4|4 EUR|#N/A|Total|sum 1|x|a b|é"
                  + "|\"\"|\"1.5\"|\"1,5\"|\" x \"|\"a;b\"|\"a\"\"b\"| \"a\"|\"a\" |\"Total\"|\u007f|\0"
                  + "|123456789012345|1234567890123456|9007199254740993|18446744073709551617")
              .split("\\|"));

  @Test
  void everyDoubleReadsBackAsTheJdkReadsIt() {
    Random random = new Random(1);
    AsciiCells cells = new AsciiCells(';', Numbers.POINT, new boolean[] {true});
    AsciiCells commas = new AsciiCells(';', Numbers.COMMA, new boolean[] {true});
    for (int i = 0; i < 100_000; i++) {
      String text = number(random);
      double expected = Double.parseDouble(text) + 0.0;

      assertThat(cells.split(text.getBytes(UTF_8))).isTrue();
      assertThat(commas.split(text.replace('.', ',').getBytes(UTF_8))).isTrue();
      assertThat(List.of(cells.number(0), commas.number(0))).as(text).containsOnly(expected);
    }
  }

  @Test
  void randomTablesGiveTheSameRowsAndFaults() {
    Random random = new Random(2);
    int split = 0;
    int faulty = 0;
    for (int table = 0; table < 20_000; table++) {
      CsvParser parser = parser(random);
      List<String> lines = IntStream.range(0, 4).mapToObj(row -> line(parser, random)).toList();

      List<Parsed> expected = parser.parse(String.join("\n", lines) + "\n", PLACE);

      assertThat(inBlocks(parser, lines)).as("%s: %s", parser, lines).isEqualTo(expected);
      byte[] first = lines.get(0).getBytes(UTF_8);
      split += new AsciiLines(parser).parse(first, 1, PLACE, new ArrayList<>()) ? 1 : 0;
      faulty += expected.stream().anyMatch(row -> row.note() != null) ? 1 : 0;
    }
    assertThat(split).isBetween(10_000, 19_500);
    assertThat(faulty).isBetween(2_000, 18_000);
  }

  @Test
  void numbersInsideAQuotedCellAreNoRowsAndLinesAreCountedAcrossBothReaders() {
    CsvDialect dialect = new CsvDialect(',', 0, List.of("a", "note"), false, Numbers.POINT);
    CsvParser parser =
        new CsvParser(dialect, 2, List.of(new Field("a", 0, Use.NUMBER)), Map.of(), "", false);
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < 200_000; row++) {
      lines.addAll(row % 70_000 == 9 ? List.of(row + ",\"x", "-1,-1", "y\"") : List.of(row + ",z"));
    }
    lines.add("oops,z");

    List<Parsed> rows = inBlocks(parser, lines);

    assertThat(rows.subList(0, 200_000).stream().map(row -> row.values().get(0)).toList())
        .isEqualTo(IntStream.range(0, 200_000).asDoubleStream().boxed().toList());
    assertThat(rows.get(200_000).note().refusal(0))
        .hasMessageStartingWith("t.csv, line 200007, column 'a': 'oops' is not a finite number");
  }

  @Test
  void otherEncodingsAndDelimitersAreLeftToTheGeneralReader() {
    assertThat(AsciiCells.suits(',', Charset.forName("windows-1252"))).isTrue();
    assertThat(AsciiCells.suits(',', UTF_16LE)).isFalse();
    assertThat(AsciiCells.suits(',', Charset.forName("IBM037"))).isFalse();
    assertThat(AsciiCells.suits(' ', UTF_8)).isFalse();
  }

  /** Numbers of any size and length, among them those half way between two doubles. */
  private static String number(Random random) {
    double value = random.nextGaussian() * Math.pow(10, random.nextInt(12) - 2);
    return switch (random.nextInt(7)) {
      case 0 -> Double.toString(Double.longBitsToDouble(random.nextLong(0x7ff0000000000000L)));
      case 1 -> Double.toString(value);
      case 2 -> Long.toString(random.nextLong() >> random.nextInt(64));
      case 3 -> BigDecimal.valueOf((long) value, random.nextInt(8)).toPlainString();
      case 4 -> {
        BigDecimal digits = BigDecimal.valueOf(random.nextLong() >> random.nextInt(16));
        yield digits.movePointLeft(random.nextInt(26)).toPlainString();
      }
      case 5 -> {
        // This is as near to half way as 17 to 19 digits come, and may be beside a power of two.
        double below =
            random.nextBoolean() ? value : Math.nextDown(Math.scalb(1.0, (int) value % 60));
        BigDecimal half = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2));
        yield half.round(new MathContext(17 + random.nextInt(3))).toPlainString();
      }
      default -> {
        double large = 1e6 + Math.abs(value);
        yield new BigDecimal(large).add(new BigDecimal(Math.ulp(large) / 2)).toPlainString();
      }
    };
  }

  private static CsvParser parser(Random random) {
    int width = 1 + random.nextInt(3);
    List<String> header = List.of("1.5", "x", "2").subList(0, width);
    List<Field> fields = new ArrayList<>();
    for (Use use : Use.values()) {
      if (random.nextInt(use == Use.NUMBER ? 1 : 5) == 0) {
        // Position -1 is the file's name, and the last is a partition folder.
        fields.add(new Field("f", random.nextInt(width + 2) - 1, use));
      }
    }
    char delimiter = ",;\t|".charAt(random.nextInt(4));
    Numbers style = Numbers.values()[random.nextInt(Numbers.values().length)];
    return new CsvParser(
        new CsvDialect(delimiter, 0, header, false, style),
        width,
        fields,
        random.nextInt(8) == 0 ? Map.of(0, Set.of("0", "x")) : Map.of(),
        random.nextBoolean() ? "" : "$",
        random.nextBoolean());
  }

  private static String line(CsvParser parser, Random random) {
    String delimiter = String.valueOf(parser.dialect().delimiter());
    if (random.nextInt(50) == 0) {
      return String.join(delimiter, parser.dialect().header());
    }
    int cells = random.nextInt(30) == 0 ? random.nextInt(5) : parser.width();
    return IntStream.range(0, cells)
        .mapToObj(
            cell ->
                random.nextInt(4) == 0
                    ? ODD_CELLS.get(random.nextInt(ODD_CELLS.size()))
                    : number(random).replace('.', parser.dialect().numbers().mark()))
        .collect(Collectors.joining(delimiter));
  }

  private static List<Parsed> inBlocks(CsvParser parser, List<String> lines) {
    List<FileLine> block =
        lines.stream()
            .map(line -> new FileLine(line.getBytes(UTF_8), "t.csv", 1, PLACE.folderCells()))
            .toList();
    List<Parsed> rows = new ArrayList<>();
    new CsvBlocks(block.iterator(), parser, "UTF-8").forEachRemaining(rows::add);
    return rows.subList(0, rows.size() - 1); // less the note that ends the block
  }
}
