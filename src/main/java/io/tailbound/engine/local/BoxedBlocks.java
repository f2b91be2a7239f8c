package io.tailbound.engine.local;

import io.tailbound.engine.BlockSource;
import io.tailbound.engine.CodedColumn;
import io.tailbound.engine.RowBlock;
import io.tailbound.source.Projection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Gathers rows that are read one by one, as those of a CSV file are, into blocks. */
final class BoxedBlocks implements BlockSource {
  private final LocalReader reader;
  private final Projection projection;
  private final List<Hashed> keys;
  private final RowBlock block;
  private int size;

  BoxedBlocks(LocalReader reader, Projection projection) {
    this.reader = reader;
    this.projection = projection;
    keys = projection.keys().stream().map(key -> new Hashed()).toList();
    block = new RowBlock(keys, projection.numbers().size());
  }

  @Override
  public RowBlock block() {
    return block;
  }

  @Override
  public void read(BooleanSupplier taker) {
    reader.readRows(projection, row -> add(row) < RowBlock.ROWS || send(taker));
    if (size > 0) {
      send(taker);
    }
  }

  private int add(List<@Nullable Object> row) {
    for (int i = 0; i < keys.size(); i++) {
      keys.get(i).set(size, row.get(i));
    }
    for (int i = keys.size(); i < row.size(); i++) {
      block.numbers(i - keys.size())[size] =
          row.get(i) instanceof Double number ? number : RowBlock.EMPTY;
    }
    return ++size;
  }

  private boolean send(BooleanSupplier taker) {
    block.setSize(size);
    size = 0;
    return taker.getAsBoolean();
  }

  private static final class Hashed extends CodedColumn {
    private final Map<Object, Integer> known = new HashMap<>();
    private final List<Object> cells = new ArrayList<>();

    void set(int row, @Nullable Object cell) {
      Integer code = cell == null ? Integer.valueOf(EMPTY) : known.get(cell);
      codes[row] = code == null ? cells.size() : code;
      if (cell != null && code == null) {
        known.put(cell, cells.size());
        cells.add(cell);
      }
    }

    @Override
    protected int size() {
      return cells.size();
    }

    @Override
    protected Object stored(int code) {
      return cells.get(code);
    }

    @Override
    protected void forget() {
      known.clear();
      cells.clear();
    }
  }
}
