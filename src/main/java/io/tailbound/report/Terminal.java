package io.tailbound.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Lays sections out as plain text. All that it adds is ASCII, which any log can hold. */
final class Terminal {
  private static final int PARAGRAPH_WIDTH = 100;
  private static final int TABLE_WIDTH = 120;

  /** A longer name gets a row of its own. It is not cut, since two names might then look alike. */
  private static final int NAME_WIDTH = 32;

  /** A row may end at any space but that between an amount and its unit. */
  private static final Pattern BREAK = Pattern.compile("(?<!\\d) | (?!(m|bn)\\b)");

  private static final String INDENT = "  ";
  private static final String GUTTER = "  ";
  private static final Set<Character.UnicodeScript> DOUBLE_WIDTH =
      Set.of(
          Character.UnicodeScript.HAN,
          Character.UnicodeScript.HANGUL,
          Character.UnicodeScript.HIRAGANA,
          Character.UnicodeScript.KATAKANA);

  private final StringBuilder text = new StringBuilder();

  private Terminal() {}

  static String of(List<String> opening, List<Section> sections) {
    Terminal terminal = new Terminal();
    opening.forEach(paragraph -> terminal.paragraph("", "", paragraph));
    for (Section section : sections) {
      if (!section.blocks().isEmpty()) {
        terminal.row("");
        terminal.paragraph("", "", section.title());
        section.blocks().forEach(terminal::block);
      }
    }
    return terminal.text.toString();
  }

  private void block(Block block) {
    if (block instanceof Block.Text paragraph && !paragraph.aside()) {
      paragraph(INDENT, INDENT, paragraph.text());
    } else if (block instanceof Block.Items list) {
      list.items().forEach(item -> paragraph(INDENT + "- ", INDENT + "  ", item));
    } else if (block instanceof Block.Facts facts) {
      facts(facts.facts());
    } else if (block instanceof Table table) {
      table(table);
    }
  }

  private void paragraph(String firstIndent, String indent, String paragraph) {
    if (paragraph.isEmpty()) {
      return;
    }
    String[] words = BREAK.split(Phrases.visible(paragraph), -1);
    String row = firstIndent + words[0];
    for (int i = 1; i < words.length; i++) {
      if (width(row) + 1 + width(words[i]) > PARAGRAPH_WIDTH) {
        row(row);
        row = indent + words[i];
      } else {
        row = row.concat(" " + words[i]);
      }
    }
    row(row);
  }

  private void facts(List<Block.Fact> facts) {
    int width = facts.stream().mapToInt(fact -> width(fact.label())).max().orElse(0);
    for (Block.Fact fact : facts) {
      String label = INDENT + pad(fact.label(), width, false) + GUTTER;
      paragraph(label, " ".repeat(width(label)), fact.value());
    }
  }

  private void table(Table table) {
    List<List<String>> cells = new ArrayList<>();
    List<Integer> widths = new ArrayList<>();
    for (Table.Column column : table.columns()) {
      List<String> shown = new ArrayList<>(List.of(Phrases.visible(column.header())));
      column.cells().forEach(cell -> shown.add(Phrases.visible(cell)));
      int widest = cells.isEmpty() ? NAME_WIDTH : Integer.MAX_VALUE;
      widths.add(shown.stream().mapToInt(Terminal::width).filter(w -> w <= widest).max().orElse(0));
      cells.add(shown);
    }
    for (int r = 0; r <= table.rows().size(); r++) {
      List<String> row = new ArrayList<>();
      for (int c = 0; c < cells.size(); c++) {
        String cell = cells.get(c).get(r);
        if (width(cell) > widths.get(c)) {
          row(INDENT + cell);
          cell = "";
        }
        row.add(pad(cell, widths.get(c), table.columns().get(c).figures()));
      }
      tableRow(row, !table.columns().get(cells.size() - 1).figures());
    }
  }

  /** Text at the end of a row that is too wide goes under the row, where it can wrap. */
  private void tableRow(List<String> cells, boolean endsInText) {
    String whole = (INDENT + String.join(GUTTER, cells)).stripTrailing();
    int last = cells.size() - 1;
    if (width(whole) <= TABLE_WIDTH || !endsInText || last == 0) {
      row(whole);
      return;
    }
    row(INDENT + String.join(GUTTER, cells.subList(0, last)));
    paragraph(INDENT + INDENT, INDENT + INDENT, cells.get(last).strip());
  }

  private void row(String row) {
    text.append(row.stripTrailing()).append('\n');
  }

  private static String pad(String cell, int width, boolean toTheRight) {
    String space = " ".repeat(width - width(cell));
    return toTheRight ? space + cell : cell + space;
  }

  private static int width(String text) {
    return text.codePoints().map(Terminal::cellsOf).sum();
  }

  private static int cellsOf(int codePoint) {
    int type = Character.getType(codePoint);
    if (type == Character.NON_SPACING_MARK || type == Character.FORMAT) {
      return 0;
    }
    return DOUBLE_WIDTH.contains(Character.UnicodeScript.of(codePoint)) ? 2 : 1;
  }
}
