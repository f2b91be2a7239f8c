package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.WantedLabels;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A column of a terms file, indexed once for all the selections that are made by it. */
final class LabelColumn {
  private final WantedLabels labels;
  private final Map<String, List<Integer>> positions = new HashMap<>();

  LabelColumn(List<LineTerms> terms, int column) {
    List<String> cells = new ArrayList<>();
    for (int position = 0; position < terms.size(); position++) {
      if (terms.get(position).isRow()) {
        String cell = terms.get(position).labels().get(column);
        cells.add(cell);
        positions.computeIfAbsent(Names.key(cell), first -> new ArrayList<>(1)).add(position);
      }
    }
    labels = new WantedLabels(cells);
  }

  /** The positions among the terms of the rows that have one of these values. */
  BitSet select(Node values) {
    BitSet selected = new BitSet();
    for (String key : labels.keys(values.texts(), values::error)) {
      positions.getOrDefault(key, List.of()).forEach(selected::set);
    }
    return selected;
  }
}
