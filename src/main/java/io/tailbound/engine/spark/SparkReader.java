package io.tailbound.engine.spark;

import io.tailbound.engine.RowShape;
import io.tailbound.layout.LongRows;
import io.tailbound.layout.OasisRows;
import io.tailbound.layout.Runner;
import io.tailbound.layout.TableReader;
import io.tailbound.layout.WideSchema;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.ReadLog;
import io.tailbound.storage.Storage;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** An open table on Spark. A format gives its columns as a Dataset, and this does the rest. */
abstract class SparkReader implements TableReader {
  final SparkReading reading;

  SparkReader(SparkReading reading) {
    this.reading = reading;
  }

  /** The rows that pass the filter: the keys, then the numbers. Cells may be null or NaN. */
  abstract Dataset<Row> select(Projection projection);

  @Override
  public ReadLog log() {
    return reading.log;
  }

  @Override
  public Storage files() {
    return reading.files;
  }

  @Override
  public List<List<@Nullable Object>> firstRows(Projection projection, int most) {
    return Plans.firstRows(select(projection), most);
  }

  @Override
  public List<String> distinct(RawColumn column, @Nullable String filter, int most) {
    reading.log.countScan();
    Dataset<Row> cells =
        select(new Projection(List.of(column), List.of(), List.of(), filter)).toDF("cell");
    return cells.selectExpr("coalesce(string(cell), '')").distinct().takeAsList(most).stream()
        .map(row -> row.getString(0))
        .toList();
  }

  @Override
  public Runner wide(Projection projection, WideSchema schema) {
    return SparkRunner.of(new WideDataset(select(projection), schema, projection.filter()));
  }

  @Override
  public Runner sparse(Projection projection, WideSchema schema) {
    return SparkRunner.of(
        new WideDataset(select(projection), schema, RowShape.ofCells(schema), null));
  }

  @Override
  public LongRows longRows(LongRows.Columns columns, @Nullable String filter) {
    return new SparkLongRows(this, columns, filter);
  }

  @Override
  public OasisRows oasisRows(Projection projection) {
    return new SparkOasisRows(this, projection);
  }

  @Override
  public TableReader openSideTable(ScenarioSource file) {
    SparkReading side = new SparkReading(reading.spark, reading.files, reading.scratch);
    return SparkEngine.atPath(Objects.requireNonNull(file.path()), file, side);
  }

  @Override
  public void close() {
    reading.close();
  }
}
