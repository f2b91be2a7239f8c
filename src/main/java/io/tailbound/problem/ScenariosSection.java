package io.tailbound.problem;

import io.tailbound.input.Decoding;
import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.problem.ScenarioSource.OrdLayout;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The {@code scenarios} section: the source, and what its numbers mean. */
record ScenariosSection(Node node, ScenarioSource source, Values values) {
  private static final String[] KEYS = {
    "path",
    "table",
    "values",
    "weight",
    "columns",
    "exclude",
    "filter",
    "where",
    "sheet",
    "scratch",
    "long",
    "ord",
    "decimal",
    "encoding"
  };

  static ScenariosSection read(Node node, LinesSection terms, FileAccess files) {
    if (node.isText() || node.isList()) {
      throw node.expected("keys and values, such as {path: scenarios.csv}");
    }
    node.allow(KEYS);
    refuseTogether(node, "path", "table");
    refuseTogether(node, "columns", "exclude");
    refuseTogether(node, "long", "ord");
    refuseTogether(node, "ord", "weight");
    refuseTogether(node, "table", "decimal");
    refuseTogether(node, "table", "encoding");
    refuseTogether(node, "table", "sheet");
    refuseTogether(node, "sheet", "encoding");
    List<String> columns = columns(node, terms);
    List<String> exclude = names(node.section("exclude"), terms);
    ScenarioSource source =
        new ScenarioSource(
            node.has("path") ? node.get("path").location(files) : null,
            node.text("table"),
            node.text("weight"),
            columns,
            exclude,
            terms.without(leftOut(columns, exclude)).terms().stream().map(LineTerms::name).toList(),
            node.text("filter"),
            node.has("scratch") ? node.get("scratch").location(files) : null,
            node.has("long") ? longLayout(node.get("long")) : null,
            node.has("ord") ? ordLayout(node.get("ord")) : null,
            node.has("decimal") ? decimal(node.get("decimal")) : null,
            node.has("encoding") ? encoding(node.get("encoding")) : null,
            node.has("where") ? where(node.get("where")) : Map.of(),
            node.text("sheet"));
    Values values = node.has("values") ? node.get("values").choice(Values.class) : Values.RESULTS;
    ScenariosSection section = new ScenariosSection(node, source, values);
    return node.has("ord") ? section.withValues(Values.LOSSES) : section;
  }

  /** Whether {@code columns} or {@code exclude} leaves out the line of a given name. */
  Predicate<String> leftOut() {
    return leftOut(source.columns(), source.exclude());
  }

  private static Predicate<String> leftOut(List<String> columns, List<String> exclude) {
    Names listed = Names.of(columns.isEmpty() ? exclude : columns);
    return name -> columns.isEmpty() == (listed.find(name) >= 0);
  }

  ScenariosSection withPath(String path) {
    return new ScenariosSection(node, source.withPath(path), values);
  }

  ScenariosSection withValues(Values actual) {
    if (node.has("values") && actual != values) {
      throw node.get("values")
          .expected(
              actual == Values.LOSSES
                  ? "losses, or left out, since an Oasis table holds losses"
                  : "results, or left out, since this table holds results");
    }
    return new ScenariosSection(node, source, actual);
  }

  private static void refuseTogether(Node node, String one, String other) {
    if (node.has(one) && node.has(other)) {
      throw node.error(one + " and " + other + " do not go together. Remove one.");
    }
  }

  private static List<String> columns(Node node, LinesSection terms) {
    Node section = node.section("columns");
    List<String> columns = names(section, terms);
    if (node.has("columns") && columns.isEmpty()) {
      throw section.error("names no line. List at least one, or remove it to take all.");
    }
    ProblemFile.requireAtMost(ResolvedProblem.MAX_LINES, columns.size(), section);
    String weight = node.text("weight");
    if (weight != null && columns.contains(weight)) {
      throw section.error(Names.quote(weight) + " is the weight, and cannot be a line. Remove it.");
    }
    return columns;
  }

  private static List<String> names(Node node, LinesSection terms) {
    List<String> names = Where.isAt(node) ? Where.select(node, terms) : node.texts();
    requireDistinct(names, node);
    return names;
  }

  private static void requireDistinct(List<String> names, Node node) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(Names.clean(name))) {
        throw node.error("the column " + Names.quote(name) + " is named twice. Name it once.");
      }
    }
  }

  static Map<String, List<String>> where(Node node) {
    Map<String, List<String>> conditions = new LinkedHashMap<>();
    node.entries()
        .forEach(
            (column, values) -> {
              if (values.texts().isEmpty()) {
                throw values.error("lists no value. Give the values that a row may have.");
              }
              conditions.put(column, values.texts());
            });
    if (conditions.isEmpty()) {
      throw node.error("has no condition. Write one such as {catalogue: STC}.");
    }
    return conditions;
  }

  private static LongLayout longLayout(Node node) {
    node.allow("scenario", "event", "line", "value", "count");
    List<String> scenario = node.get("scenario").texts();
    if (scenario.isEmpty()) {
      throw node.get("scenario").error("names no column. List those that tell scenarios apart.");
    }
    if (node.has("line") != node.has("value")) {
      throw node.error(
          "the key '%s' is missing. Give both line and value, or neither if each line has its own column."
              .formatted(node.has("line") ? "value" : "line"));
    }
    List<String> event = node.section("event").texts();
    String line = node.text("line");
    Map<String, Double> value = line == null ? Map.of() : factors(node.get("value"));
    requireDistinct(
        Stream.of(
                scenario.stream(), event.stream(), Stream.ofNullable(line), value.keySet().stream())
            .flatMap(names -> names)
            .toList(),
        node);
    Long count = node.has("count") ? node.get("count").whole(1, Long.MAX_VALUE) : null;
    return new LongLayout(scenario, event, line, value, count);
  }

  private static Map<String, Double> factors(Node value) {
    if (!value.isMap()) {
      return Map.of(value.text(), 1.0);
    }
    Map<String, Double> factors = new LinkedHashMap<>();
    value.entries().forEach((column, factor) -> factors.put(column, factor.number()));
    if (factors.values().stream().allMatch(factor -> factor == 0)) {
      throw value.error("adds up no column. Write it like {loss: 1, reinstatement_premium: -1}.");
    }
    return factors;
  }

  private static OrdLayout ordLayout(Node node) {
    node.allow("periods", "samples");
    Node periods = node.find("periods");
    Node samples = node.find("samples");
    return new OrdLayout(
        periods == null ? null : periods.whole(1, Integer.MAX_VALUE),
        samples == null ? null : (int) samples.whole(1, Integer.MAX_VALUE));
  }

  static String decimal(Node node) {
    return switch (Names.key(node.text())) {
      case ".", "point" -> ".";
      case ",", "comma" -> ",";
      default -> throw node.expected("\".\" or \",\"");
    };
  }

  static String encoding(Node node) {
    String name = node.text();
    try {
      return Decoding.charset(name).name();
    } catch (InputException unknown) {
      throw node.expected("the name of an encoding, such as UTF-8 or windows-1252");
    }
  }
}
