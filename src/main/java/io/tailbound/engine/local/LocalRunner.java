package io.tailbound.engine.local;

import com.google.gson.JsonObject;
import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.RowShape;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs scans on this machine's threads. Each partition is a run of the table's pieces. */
final class LocalRunner implements Runner {
  /** A piece has at least this many values where it can, or a thread costs more than it saves. */
  private static final long LEAST_VALUES = 1 << 16;

  /** A large table has about this many values in each partition: 128 MB, as on Spark. */
  private static final long USUAL_VALUES = 1 << 24;

  /** Up to this many files stay apart, so that a row of totals is looked for at the end of each. */
  private static final int FEW_PARTITIONS = 8;

  private final WideSchema schema;
  private final RowShape shape;
  private final List<Piece> pieces;
  private final int partitions;

  /** Some consecutive rows of a table. */
  interface Piece {
    /** Checks the rows and sends them to the sink. Returns whether more are wanted. */
    boolean read(BatchSink sink) throws BadCell;
  }

  LocalRunner(WideSchema schema, List<Piece> pieces, long rows) {
    this(
        schema,
        RowShape.of(RowShape.Kind.COLUMNS, schema),
        pieces,
        Math.min(pieces.size(), Math.max(FEW_PARTITIONS, piecesFor(schema, rows))));
  }

  LocalRunner(WideSchema schema, RowShape shape, List<Piece> pieces, int partitions) {
    this.schema = schema;
    this.shape = shape;
    this.pieces = pieces;
    this.partitions = partitions;
  }

  /** Into how many pieces a table of this size is best cut. */
  static int piecesFor(WideSchema schema, long rows) {
    return piecesForValues(schema, (double) rows * schema.lines().size());
  }

  static int piecesForValues(WideSchema schema, double values) {
    double bySize = Math.min(values / USUAL_VALUES, Runner.mostPartitions(schema));
    double rounds = Math.max(1, Math.floor(bySize / Threads.COUNT));
    return (int) Math.max(1, Math.min(rounds * Threads.COUNT, values / LEAST_VALUES));
  }

  @Override
  public String name() {
    return "local";
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    int[] wanted = IntStream.range(0, partitions).filter(p -> scan.reads(p, partitions)).toArray();
    return Threads.map(wanted.length, task -> run(scan, wanted[task]));
  }

  @Override
  public void write(ParquetFolder folder, Map<String, JsonObject> columns) {
    new ParquetOutput(columns, schema.hasPeriods(), false).write(folder, this::run);
  }

  @Override
  public void writeSparse(ParquetFolder folder, Map<String, JsonObject> columns) {
    ParquetOutput.sparse(columns, schema).write(folder, this::run);
  }

  private <P extends Serializable> P run(Scan<P> scan, int partition) {
    Accumulator<P> accumulator = scan.start(partition, partitions);
    BatchSink sink = new BatchSink(shape, accumulator, Thread.currentThread()::isInterrupted);
    try {
      for (Piece piece : pieces.subList(first(partition), first(partition + 1))) {
        if (!piece.read(sink)) {
          break;
        }
      }
    } catch (BadCell cell) {
      throw cell.refusal(schema);
    }
    return accumulator.finish();
  }

  private int first(int partition) {
    return (int) ((long) pieces.size() * partition / partitions);
  }
}
