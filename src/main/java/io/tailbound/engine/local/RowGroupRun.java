package io.tailbound.engine.local;

import io.tailbound.engine.BlockSource;
import io.tailbound.engine.ParquetBlocks;
import io.tailbound.engine.RowBlock;
import io.tailbound.parquet.LocalInput;
import io.tailbound.source.FileSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Consecutive row groups of a local Parquet table, for one thread to read in blocks. */
final class RowGroupRun implements BlockSource {
  /** Each thread numbers the scenarios and lines for itself, so more would cost more than gain. */
  private static final int MOST_RUNS = 8;

  private final ParquetBlocks blocks;
  private final List<Group> groups = new ArrayList<>();

  private record Group(ParquetPart part, int index) {}

  private RowGroupRun(ParquetBlocks blocks) {
    this.blocks = blocks;
  }

  /** Divides a table into runs of about the same number of rows, in order. */
  static List<BlockSource> of(List<ParquetPart> parts, ParquetBlocks.Selection selection) {
    double rows = parts.stream().mapToLong(part -> part.footer().rows()).sum();
    int count = Math.min(MOST_RUNS, Threads.COUNT);
    List<RowGroupRun> runs = new ArrayList<>();
    long before = 0;
    for (ParquetPart part : parts) {
      for (int index = 0; index < part.footer().rowGroups().size(); index++) {
        long size = part.footer().rowGroups().get(index).rows();
        if (runs.isEmpty() || (before + size / 2.0) * count > runs.size() * rows) {
          runs.add(new RowGroupRun(new ParquetBlocks(selection, part.footer())));
        }
        runs.get(runs.size() - 1).groups.add(new Group(part, index));
        before += size;
      }
    }
    return List.copyOf(runs);
  }

  @Override
  public RowBlock block() {
    return blocks.block();
  }

  @Override
  public void read(BooleanSupplier taker) {
    for (Group group : groups) {
      String location = group.part().location();
      try (LocalInput input = ParquetPart.input(location);
          ParquetBlocks.Group rows =
              blocks.open(input, group.part().footer(), group.index(), FileSet.stem(location))) {
        while (rows.next()) {
          if (!taker.getAsBoolean()) {
            return;
          }
        }
      }
    }
  }
}
