package io.tailbound.engine.local;

import io.tailbound.engine.EventBytes;
import io.tailbound.table.Batch;
import io.tailbound.table.SparseBatch;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Passes a scenario to parquet-java: a field for each line, or the two arrays of its cells. */
final class ScenarioFields extends WriteSupport<ScenarioFields.Position> {
  private final WriteContext context;
  private final String[] names;
  private final boolean sparse;
  private final boolean asFloat;
  private @Nullable RecordConsumer consumer;

  /** The row being written: every line's value, or its cells. */
  private double[] values = {};

  private int[] lines = {};

  /** A row of a batch as a runner gives it, in which an absent cell is 0. */
  record Position(Batch batch, int row) {}

  ScenarioFields(MessageType schema, Map<String, String> metadata) {
    context = new WriteContext(schema, metadata);
    names = schema.getFields().stream().map(Type::getName).toArray(String[]::new);
    Type first = schema.getType(0);
    sparse = !first.isPrimitive();
    asFloat = !sparse && first.asPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.FLOAT;
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other form of this method.
  public WriteContext init(Configuration configuration) {
    return context;
  }

  @Override
  public void prepareForWrite(RecordConsumer next) {
    consumer = next;
  }

  @Override
  public void write(Position at) {
    RecordConsumer to = Objects.requireNonNull(consumer);
    Batch batch = at.batch();
    if (values.length != batch.width()) {
      values = new double[batch.width()];
      lines = new int[batch.width()];
    }
    to.startMessage();
    int field = 0;
    if (sparse) {
      int cells = gather(batch, at.row());
      writeArray(to, field++, cells, cell -> to.addInteger(lines[cell]));
      writeArray(to, field++, cells, cell -> to.addDouble(values[cell]));
    } else {
      batch.copyRow(at.row(), values);
      for (; field < values.length; field++) {
        writeNumber(to, field, values[field]);
      }
    }
    double[] weights = batch.weights();
    if (weights != null) {
      writeNumber(to, field++, weights[at.row()]);
    }
    long[] periods = batch.periods();
    if (periods != null) {
      to.startField(names[field], field);
      to.addLong(periods[at.row()]);
      to.endField(names[field], field);
      field++;
    }
    if (batch instanceof SparseBatch cells && cells.events() != null) {
      to.startField(names[field], field);
      to.addBinary(Binary.fromConstantByteArray(EventBytes.encode(cells.events(), at.row())));
      to.endField(names[field], field);
    }
    to.endMessage();
  }

  /** Copies a row's cells that are not 0, and returns how many they are. */
  private int gather(Batch batch, int row) {
    if (batch instanceof SparseBatch cells) {
      int from = cells.starts()[row];
      int count = cells.starts()[row + 1] - from;
      System.arraycopy(cells.lines(), from, lines, 0, count);
      System.arraycopy(cells.values(), from, values, 0, count);
      return count;
    }
    batch.copyRow(row, values);
    int count = 0;
    for (int line = 0; line < values.length; line++) {
      if (values[line] != 0) {
        lines[count] = line;
        values[count++] = values[line];
      }
    }
    return count;
  }

  private void writeNumber(RecordConsumer to, int field, double number) {
    to.startField(names[field], field);
    if (asFloat) {
      to.addFloat((float) number);
    } else {
      to.addDouble(number);
    }
    to.endField(names[field], field);
  }

  /** Parquet stores a list as a group, which holds a repeated group for each element. */
  private void writeArray(RecordConsumer to, int field, int length, IntConsumer element) {
    to.startField(names[field], field);
    to.startGroup();
    if (length > 0) {
      to.startField("list", 0);
      for (int i = 0; i < length; i++) {
        to.startGroup();
        to.startField("element", 0);
        element.accept(i);
        to.endField("element", 0);
        to.endGroup();
      }
      to.endField("list", 0);
    }
    to.endGroup();
    to.endField(names[field], field);
  }
}
