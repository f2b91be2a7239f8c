package io.tailbound.problem;

import io.tailbound.input.CsvRow;
import io.tailbound.input.CsvTable;
import io.tailbound.input.Decoding;
import io.tailbound.input.Document;
import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a mix: from a result.json, from a CSV such as lines.csv, or from YAML or JSON by name. */
public final class Exposures {
  private static final String GIVEN = "the exposures";
  private static final Pattern DOCUMENT_NAME = Pattern.compile("(?i)\\.(json|ya?ml)(\\.gz)?$");
  private static final List<String> AMOUNTS =
      List.of("exposure", "min", "max", "premium", "capital", "expected_result");

  /** 256 MB. A result.json can be large, as it lists every line of every constraint. */
  private static final int LARGEST_RESULT = 256 << 20;

  private static final Set<String> RESULT_KEYS = Set.of("format_version", "status", "lines");

  private final Names lines;
  private final double[] exposures;

  private Exposures(List<String> lines) {
    this.lines = Names.of(lines);
    this.exposures = new double[lines.size()];
    Arrays.fill(exposures, Double.NaN);
  }

  /**
   * The exposure of each of a table's lines, in its order. Each must be given, once.
   *
   * @param locationOrInline a file, or the JSON that stands in place of its location
   */
  public static double[] read(String locationOrInline, FileAccess files, List<String> lines) {
    Exposures mix = new Exposures(lines);
    if (Document.isInline(locationOrInline)) {
      mix.readDocument(Document.parse(locationOrInline, GIVEN));
      return mix.complete(GIVEN);
    }
    mix.readFile(files.read(locationOrInline, LARGEST_RESULT), locationOrInline);
    return mix.complete(locationOrInline);
  }

  /** The exposure of each of a table's lines, in its order, from exposures by name. */
  public static double[] of(Map<String, Double> byName, List<String> lines) {
    Exposures mix = new Exposures(lines);
    byName.forEach(
        (name, exposure) -> {
          if (exposure == null || !Double.isFinite(exposure)) {
            throw new InputException(
                "%s: %s has %s. Give it a finite number."
                    .formatted(GIVEN, Names.quote(name), exposure));
          }
          mix.put(name, exposure, GIVEN);
        });
    return mix.complete(GIVEN);
  }

  private void readFile(byte[] bytes, String file) {
    boolean named = file.toLowerCase(Locale.ROOT).endsWith(".csv");
    if (bytes.length > (named ? Decoding.MAX_TABLE_BYTES : Decoding.MAX_BYTES)) {
      Node result = Document.excerpt(bytes, RESULT_KEYS, file);
      if (result == null || !result.has("status")) {
        throw new InputException(
            "%s is larger than %s MB, and is not a whole result.json. Check that it is meant."
                .formatted(file, named ? 64 : 10));
      }
      readDocument(result);
      return;
    }
    String text = Decoding.text(bytes, file);
    if (Document.isInline(text) || DOCUMENT_NAME.matcher(file).find()) {
      readDocument(Document.parse(text, file));
    } else {
      readTable(CsvTable.parse(text, file));
    }
  }

  private void readDocument(Node root) {
    if (root.isList()) {
      readList(root);
    } else if (root.section("lines").isList() || isResult(root)) {
      ProblemFile.requireKnownVersion(root);
      if (root.has("points")) {
        throw root.error(
            "is a frontier, with a mix for each point. Solve at one, and use that result.");
      }
      if (root.section("lines").items().stream().noneMatch(line -> line.has("exposure"))) {
        String status = root.has("status") ? ", as its status is " + root.text("status") : "";
        throw root.error("holds no mix" + status + ". Use the result of a run that found one.");
      }
      readList(root.get("lines"));
    } else {
      root.entries().forEach((name, value) -> put(name, value.number(), value.place()));
    }
  }

  private boolean isResult(Node root) {
    return root.has("status") && lines.find("status") < 0;
  }

  private void readList(Node list) {
    for (Node line : list.items()) {
      put(line.get("name").text(), line.get("exposure").number(), line.place());
    }
  }

  private void readTable(CsvTable table) {
    NameColumn names = NameColumn.of(table, AMOUNTS);
    int column = exposureColumn(table, names.position());
    Numbers numbers = table.numbersIn(List.of(column));
    for (CsvRow row : table.rows()) {
      if (lines.find(names.name(row)) < 0 && names.isTotal(row)) {
        throw names.totalError(row);
      }
      put(names.name(row), table.share(row, column, numbers), table.place(row));
    }
  }

  /**
   * Finds the column headed exposure. In a file of two columns the second serves under any heading,
   * except one that names another amount, such as premium.
   */
  private static int exposureColumn(CsvTable table, int nameColumn) {
    Names header = Names.of(table.header());
    if (header.find("exposure") >= 0) {
      return header.find("exposure");
    }
    int other = 1 - nameColumn;
    if (table.header().size() == 2 && !AMOUNTS.contains(Names.key(table.header().get(other)))) {
      return other;
    }
    throw new InputException(
        "%s has no column 'exposure', only %s. Give that name to the one that holds the mix."
            .formatted(table.file(), Names.list(table.header())));
  }

  private void put(String name, double exposure, String place) {
    int line = lines.require(name, "line", why -> new InputException(place + ": " + why));
    if (!Double.isNaN(exposures[line])) {
      throw new InputException(
          place + ": the line " + Names.quote(name) + " is repeated. Keep one.");
    }
    LineTerms.requireModerate(exposure, place + ": the exposure of " + Names.quote(name));
    exposures[line] = exposure;
  }

  private double[] complete(String file) {
    List<String> missing =
        IntStream.range(0, exposures.length)
            .filter(line -> Double.isNaN(exposures[line]))
            .mapToObj(lines.all()::get)
            .toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "%s: no exposure is given for %s. Give every line one, with 0 for a line not written."
              .formatted(file, Names.list(missing)));
    }
    return exposures;
  }
}
