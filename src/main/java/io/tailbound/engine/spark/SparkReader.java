package io.tailbound.engine.spark;

import io.tailbound.engine.RowShape;
import io.tailbound.layout.EventColumns;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** An open table on Spark. A format gives its columns as a Dataset, and this does the rest. */
abstract class SparkReader implements TableReader {
  final SparkReading reading;

  SparkReader(SparkReading reading) {
    this.reading = reading;
  }

  /** The rows that pass the filter: the keys, then the numbers. Cells may be null or NaN. */
  abstract Dataset<Row> select(Projection projection);

  /** The same under these names, for a projection that may have a key more than once. */
  final Dataset<Row> select(Projection projection, List<String> names) {
    Projection once = projection.withoutRepeats();
    Map<RawColumn, String> stored = new LinkedHashMap<>();
    once.columns().forEach(column -> stored.put(column, "c" + stored.size()));
    Column[] chosen =
        projection.columns().stream().map(stored::get).map(functions::col).toArray(Column[]::new);
    return select(once)
        .toDF(stored.values().toArray(String[]::new))
        .select(chosen)
        .toDF(names.toArray(String[]::new));
  }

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
    Dataset<Row> rows = select(projection);
    // The projection has any events first, and a scan takes them last.
    List<Column> fields = new ArrayList<>(Stream.of(rows.columns()).map(Plans::column).toList());
    Collections.rotate(fields, -projection.keys().size());
    return SparkRunner.of(
        new WideDataset(
            rows.select(fields.toArray(Column[]::new)), schema, RowShape.ofCells(schema), null));
  }

  @Override
  public LongRows longRows(LongRows.Columns columns, @Nullable String filter) {
    return new SparkLongRows(this, columns, filter);
  }

  @Override
  public OasisRows oasisRows(Projection projection, @Nullable EventColumns events) {
    return new SparkOasisRows(this, projection, events);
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
