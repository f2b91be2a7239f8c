package io.tailbound.report;

import java.util.List;

/** A part of a section. Its text is raw: {@link Terminal} and {@link Html} each escape it. */
sealed interface Block
    permits Block.Text, Block.Items, Block.Facts, Block.Chart, Block.Folded, Block.Sortable, Table {

  /** A paragraph. An aside says how to read a table or chart, and only the page shows it. */
  record Text(String text, boolean aside) implements Block {}

  /** A list with bullets. */
  record Items(List<String> items) implements Block {}

  /** Labelled values, one to a row. */
  record Facts(List<Fact> facts) implements Block {}

  /** One row of facts. */
  record Fact(String label, String value) {}

  /** Only the page shows a chart. Its kind names the function in the scripts that draws it. */
  record Chart(String kind, String title, Json data) implements Block {}

  /** Blocks that the page shows on a click, and the terminal leaves out. */
  record Folded(String label, List<Block> blocks) implements Block {}

  /**
   * The table of lines that a script sorts and filters. Only the page shows it.
   *
   * @param fallback what a browser without scripts shows in its place
   */
  record Sortable(Json data, List<Block> fallback) implements Block {}

  static Block text(String text) {
    return new Text(text.strip(), false);
  }

  static Block aside(String text) {
    return new Text(text, true);
  }

  /** Leaves out the facts that have no value. */
  static Block facts(List<Fact> facts) {
    return new Facts(facts.stream().filter(fact -> !fact.value().isEmpty()).toList());
  }
}
