package io.tailbound.problem;

import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code bounds} and {@code lines} sections.
 *
 * @param defaults the line that has no settings of its own
 * @param file the CSV that the terms come from, if they do
 * @param leftOut the rows of that file for lines that the scenarios section leaves out
 * @param indexed the columns of that file that selections have used so far
 */
record LinesSection(
    Line defaults,
    List<LineTerms> terms,
    @Nullable TermsFile file,
    List<LineTerms> leftOut,
    Map<Integer, LabelColumn> indexed) {
  private static final Line WITHOUT_BOUNDS = new Line("", 0, Double.POSITIVE_INFINITY, 0, 0);

  LinesSection(
      Line defaults, List<LineTerms> terms, @Nullable TermsFile file, List<LineTerms> leftOut) {
    this(defaults, terms, file, leftOut, new ConcurrentHashMap<>());
  }

  /**
   * Reads the two sections.
   *
   * @param overrides settings of single lines, to lay over those of a terms file
   */
  static LinesSection read(Node root, Map<String, Node> overrides, FileAccess files) {
    Node bounds = root.section("bounds").allow("min", "max", "step", "min_line");
    Line defaults = LineTerms.blank("", bounds.place()).with(bounds).toLine("", WITHOUT_BOUNDS);

    Node lines = root.section("lines");
    if (lines.isList()) {
      throw lines.error(
          "must give settings by name, as in {florida: {max: 0.5}}, or be the path of a CSV file."
              + " To choose the lines, use scenarios.columns.");
    }
    TermsFile file = null;
    List<LineTerms> terms = new ArrayList<>();
    if (TermsFile.isAt(lines)) {
      file = TermsFile.read(lines, files);
      terms.addAll(file.terms());
    } else {
      Map<String, Node> entries = lines.entries();
      ProblemFile.requireAtMost(ResolvedProblem.MAX_LINES, entries.size(), lines);
      entries.forEach((name, own) -> terms.add(LineTerms.blank(name, own.place()).with(own)));
    }
    overrides.forEach((name, own) -> override(terms, name, own));
    // Bounds that cross are refused now, before any table is opened.
    terms.forEach(term -> term.toLine(term.name(), defaults));
    return new LinesSection(defaults, List.copyOf(terms), file, List.of());
  }

  private static void override(List<LineTerms> terms, String name, Node settings) {
    int position = Names.of(terms.stream().map(LineTerms::name).toList()).find(name);
    if (position < 0) {
      terms.add(LineTerms.blank(name, settings.place()).with(settings));
    } else {
      LineTerms row = terms.get(position);
      terms.set(position, settings.isNull() ? row.withoutSettings() : row.with(settings));
    }
  }

  LabelColumn labels(int column) {
    return indexed.computeIfAbsent(column, first -> new LabelColumn(terms, column));
  }

  boolean hasCurrent() {
    return terms.stream().anyMatch(term -> term.settings().containsKey("current"));
  }

  /** These terms without the rows of a file that are for lines left out on purpose. */
  LinesSection without(Predicate<String> isLeftOut) {
    List<LineTerms> kept = new ArrayList<>();
    List<LineTerms> dropped = new ArrayList<>();
    for (LineTerms term : terms) {
      (term.isRow() && isLeftOut.test(term.name()) ? dropped : kept).add(term);
    }
    LinesSection rest = new LinesSection(defaults, List.copyOf(kept), file, List.copyOf(dropped));
    indexed.keySet().forEach(rest::labels);
    return rest;
  }

  /**
   * Requires a row for each line in {@code scenarios.columns}, if the terms file also has rows for
   * other lines. Otherwise a misspelt row would be dropped as a line that is left out, and the line
   * that it was meant for would silently take the defaults.
   */
  void requireRows(List<String> columns, Node node) {
    if (file == null || leftOut.isEmpty()) {
      return;
    }
    Names rows = Names.of(terms.stream().map(LineTerms::name).toList());
    for (String column : columns) {
      if (rows.find(column) < 0) {
        throw node.error(
            "%s has no row for %s, but has one for %s. Add the row, or correct its name."
                .formatted(
                    file.file(),
                    Names.quote(column),
                    Names.list(leftOut.stream().map(LineTerms::name).toList())));
      }
    }
  }

  /** The lines of a table, in its order, with their settings. */
  List<Line> resolve(Names lines) {
    LineTerms[] byLine = match(lines);
    List<Line> resolved = new ArrayList<>();
    for (int i = 0; i < byLine.length; i++) {
      String name = lines.all().get(i);
      LineTerms term = byLine[i] == null ? LineTerms.blank(name, "") : byLine[i];
      resolved.add(term.toLine(name, defaults));
    }
    return resolved;
  }

  /** The user's own columns that put the lines of a table in groups. */
  List<LineLabels> groupings(Names lines) {
    return file == null ? List.of() : Groupings.of(file, match(lines));
  }

  /** What a user should know of terms that are valid, but may not be what was meant. */
  List<String> warnings(Names lines, Values values) {
    return Stream.of(missingTerms(lines, values), unlabelled(), shutOut(lines))
        .flatMap(List::stream)
        .toList();
  }

  /** Warns of lines that escape a rule for want of a label, as those under a merged cell do. */
  private List<String> unlabelled() {
    List<String> warnings = new ArrayList<>();
    for (int column : new TreeSet<>(indexed.keySet())) {
      List<String> bare =
          Stream.concat(terms.stream(), leftOut.stream())
              .filter(term -> !term.isRow() || term.labels().get(column).isEmpty())
              .map(LineTerms::name)
              .toList();
      if (file != null && !bare.isEmpty()) {
        warnings.add(
            "%s has nothing in the column %s for %s, so 'where' never selects them. Fill in their cells."
                .formatted(file.file(), Names.quote(file.header().get(column)), Names.list(bare)));
      }
    }
    return warnings;
  }

  /** Warns of lines whose bounds hold no step, as when a step of 5% is written as 5. */
  private List<String> shutOut(Names lines) {
    if (defaults.step() == 0 && terms.stream().noneMatch(t -> t.settings().containsKey("step"))) {
      return List.of();
    }
    List<String> shut =
        resolve(lines).stream()
            .filter(
                line -> line.min() < line.max() && line.step() > Math.max(line.max(), -line.min()))
            .map(Line::name)
            .toList();
    return shut.isEmpty()
        ? List.of()
        : List.of(
            "The step is above the max of %s, so no new share can be signed there. Check step and max."
                .formatted(Names.list(shut)));
  }

  private List<String> missingTerms(Names lines, Values values) {
    LineTerms[] byLine = match(lines);
    List<String> absent = new ArrayList<>();
    for (int i = 0; i < byLine.length; i++) {
      if (byLine[i] == null) {
        absent.add(lines.all().get(i));
      }
    }
    List<String> blank =
        terms.stream()
            .filter(term -> !term.settings().containsKey("premium"))
            .map(LineTerms::name)
            .toList();
    if (file == null) {
      return values == Values.LOSSES
          ? unpriced(Stream.concat(blank.stream(), absent.stream()).toList())
          : List.of();
    }
    List<String> warnings = new ArrayList<>(file.warnings());
    if (!blank.isEmpty() && blank.size() < terms.size()) {
      warnings.add(
          "%s gives no premium for %s, so it is taken as 0. Fill it in, or write 0 if that is meant."
              .formatted(file.file(), Names.list(blank)));
    }
    if (!absent.isEmpty()) {
      warnings.add(
          "%s has no row for %s. Such a line has no premium and the default bounds, and 'where' never selects it."
              .formatted(file.file(), Names.list(absent)));
    }
    List<String> inForce =
        leftOut.stream().filter(t -> t.current() != 0).map(LineTerms::name).toList();
    if (!inForce.isEmpty()) {
      warnings.add(
          "The book in force is measured without %s, which scenarios.columns or exclude leaves out."
              .formatted(Names.list(inForce)));
    }
    return warnings;
  }

  /**
   * Warns of lines with no premium, where others have one. In a long table a misspelt name becomes
   * a line of its own, which takes some losses from the line that was meant.
   */
  private List<String> unpriced(List<String> absent) {
    if (absent.isEmpty() || terms.stream().noneMatch(t -> t.settings().containsKey("premium"))) {
      return List.of();
    }
    return List.of(
        "No premium is given for %s. Add one under 'lines', or check the name in the table."
            .formatted(Names.list(absent)));
  }

  /** Each line's term, or null where it has none. */
  private LineTerms[] match(Names lines) {
    LineTerms[] byLine = new LineTerms[lines.all().size()];
    for (LineTerms term : terms) {
      int line =
          lines.require(term.name(), "line", why -> new InputException(term.place() + ": " + why));
      if (byLine[line] != null) {
        throw new InputException(
            "%s: %s and %s are the same line. Keep one."
                .formatted(
                    term.place(), Names.quote(term.name()), Names.quote(byLine[line].name())));
      }
      byLine[line] = term;
    }
    return byLine;
  }
}
