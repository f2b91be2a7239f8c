package io.tailbound.report;

import java.util.List;
import java.util.stream.Stream;

/** Blocks under a heading. A section with no blocks is not shown. */
record Section(String title, List<Block> blocks, boolean alert) {
  static final Section NONE = of("");

  static Section of(String title, Block... blocks) {
    return of(title, List.of(blocks));
  }

  static Section of(String title, List<Block> blocks) {
    return new Section(title, blocks, false);
  }

  /** A section that the reader must not miss. */
  static Section alert(String title, Block... blocks) {
    return new Section(title, List.of(blocks), true);
  }

  static Section warnings(List<String> warnings) {
    return warnings.isEmpty() ? NONE : alert("Warnings", new Block.Items(warnings));
  }

  Section and(List<Block> more) {
    return new Section(title, Stream.concat(blocks.stream(), more.stream()).toList(), alert);
  }
}
