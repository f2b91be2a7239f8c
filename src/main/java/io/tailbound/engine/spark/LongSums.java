package io.tailbound.engine.spark;

import static io.tailbound.engine.spark.Reshape.CLASH;
import static io.tailbound.engine.spark.Reshape.LINES;
import static io.tailbound.engine.spark.Reshape.VALUES;
import static io.tailbound.engine.spark.Reshape.WEIGHT;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.sum;

import io.tailbound.engine.RowShape;
import io.tailbound.layout.LongRows;
import io.tailbound.layout.LongRows.LossFree;
import io.tailbound.layout.LongRows.Seen;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import java.math.BigDecimal;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Keeps the sums of a long table, and adds its loss-free scenarios to them. */
final class LongSums {
  private LongSums() {}

  /** The sums have the columns of {@link Reshape#schema}. See {@link LongRows#sum}. */
  static Runner runner(
      SparkReading reading,
      Dataset<Row> sums,
      WideSchema schema,
      @Nullable String filter,
      Function<Seen, LossFree> lossFree) {
    boolean weighted = schema.weighted();
    Dataset<Row> kept = reading.keep(sums);
    Column weight =
        least(col(WEIGHT), lit(LongRows.LARGEST_SUMMED_WEIGHT))
            .cast(DataTypes.createDecimalType(LongRows.WEIGHT_PLACES + 1, LongRows.WEIGHT_PLACES));
    Row seen =
        kept.agg(
                count(lit(1)),
                sum(weighted ? weight : lit(BigDecimal.ZERO)),
                min(CLASH),
                Reshape.cells())
            .first();
    LossFree absent =
        lossFree.apply(
            new Seen(seen.getLong(0), seen.getDecimal(1).doubleValue(), seen.getString(2)));
    Dataset<Row> data = Reshape.forScans(kept, schema);
    if (absent.scenarios() > 0) {
      Dataset<Row> quiet =
          Reshape.range(reading.spark, absent.scenarios())
              .select(
                  lit(new int[0]).as(LINES),
                  lit(new double[0]).as(VALUES),
                  lit(absent.weight()).as(WEIGHT),
                  lit(new byte[0]).as(Reshape.EVENTS));
      data = data.union(Reshape.forScans(quiet, schema));
    }
    RowShape shape =
        RowShape.ofCells(schema, seen.getLong(3), seen.getLong(0) + absent.scenarios());
    return SparkRunner.of(new WideDataset(data, schema, shape, filter));
  }
}
