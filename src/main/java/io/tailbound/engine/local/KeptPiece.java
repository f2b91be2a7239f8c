package io.tailbound.engine.local;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.local.LocalRunner.Piece;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a Parquet file that is slow to decode. Once a scan has read it to the end, later scans
 * get the same batches from the heap.
 */
final class KeptPiece implements Piece {
  private final ParquetPart part;
  private final Piece stored;
  private volatile @Nullable List<Copy> kept;

  /** A batch as it was before an accumulator could overwrite it. */
  private record Copy(int rows, double[][] numbers, long @Nullable [] periods) {
    static Copy of(DenseBatch batch) {
      double[][] numbers = batch.numbers().clone();
      Arrays.setAll(numbers, column -> Arrays.copyOf(numbers[column], batch.size()));
      long[] periods = batch.periods();
      return new Copy(
          batch.size(), numbers, periods == null ? null : Arrays.copyOf(periods, batch.size()));
    }

    boolean send(BatchSink sink) {
      double[][] targets = sink.batch().numbers();
      for (int column = 0; column < numbers.length; column++) {
        System.arraycopy(numbers[column], 0, targets[column], 0, rows);
      }
      long[] target = sink.batch().periods();
      if (periods != null && target != null) {
        System.arraycopy(periods, 0, target, 0, rows);
      }
      return sink.send(rows);
    }
  }

  KeptPiece(ParquetPart part, Piece stored) {
    this.part = part;
    this.stored = stored;
  }

  @Override
  public boolean read(BatchSink sink) throws BadCell {
    List<Copy> copies = kept;
    if (copies == null) {
      return readAndKeep(sink);
    }
    // A result names its files, so it must not outlive a change to them merely by being in memory.
    part.requireUnchanged();
    for (Copy copy : copies) {
      if (!copy.send(sink)) {
        return false;
      }
    }
    return true;
  }

  private boolean readAndKeep(BatchSink sink) throws BadCell {
    List<Copy> copies = new ArrayList<>();
    Accumulator<List<Copy>> keeper =
        new Accumulator<>() {
          @Override
          public boolean add(Batch batch) {
            Copy copy = Copy.of(batch.dense());
            return copies.add(copy) && copy.send(sink);
          }

          @Override
          public List<Copy> finish() {
            return copies;
          }
        };
    boolean toTheEnd = stored.read(new BatchSink(sink.shape(), keeper, () -> false));
    kept = toTheEnd ? keeper.finish() : null;
    return toTheEnd;
  }
}
