package io.tailbound.benchmark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** The bare passes that a solve is held against. As a program, it only sums a Parquet table. */
public final class Sums {
  private static final String MAX_FIELDS = "spark.sql.codegen.maxFields";

  private Sums() {}

  public static void main(String[] args) {
    SparkSession spark =
        SparkSession.builder().master("local[*]").config("spark.ui.enabled", "false").getOrCreate();
    System.out.println(sql(spark.read().parquet(args[0])));
    spark.stop();
  }

  /** Sums every number by Spark SQL. */
  static double sql(Dataset<Row> table) {
    Column[] sums =
        Arrays.stream(table.schema().fields())
            .filter(field -> field.dataType() instanceof NumericType)
            .map(field -> functions.sum("`" + field.name() + "`").cast("double"))
            .toArray(Column[]::new);
    Row row = table.select(sums).collectAsList().get(0);
    double total = 0;
    for (int column = 0; column < sums.length; column++) {
      total += row.getDouble(column);
    }
    return total;
  }

  /** The floor: sums every value straight from the batches of Spark's Parquet reader. */
  static double floor(SparkSession spark, Dataset<Row> table) {
    // Spark gives no batches for a table with more columns than this setting.
    spark.conf().set(MAX_FIELDS, table.columns().length + 100);
    try {
      SparkPlan scan = table.select("*").queryExecution().sparkPlan().collectLeaves().head();
      return scan.executeColumnar().toJavaRDD().mapPartitions(Sums::batches).reduce(Double::sum);
    } finally {
      spark.conf().unset(MAX_FIELDS);
    }
  }

  private static Iterator<Double> batches(Iterator<ColumnarBatch> batches) {
    double total = 0;
    while (batches.hasNext()) {
      ColumnarBatch batch = batches.next();
      for (int column = 0; column < batch.numCols(); column++) {
        total += column(batch.column(column), batch.numRows());
      }
    }
    return List.of(total).iterator();
  }

  /** Keeps two sums, so that an addition need not wait for the one before it. */
  private static double column(ColumnVector values, int rows) {
    boolean floats = values.dataType().equals(DataTypes.FloatType);
    double even = 0;
    double odd = 0;
    for (int row = 1; row < rows; row += 2) {
      even += floats ? values.getFloat(row - 1) : values.getDouble(row - 1);
      odd += floats ? values.getFloat(row) : values.getDouble(row);
    }
    if (rows % 2 == 1) {
      even += floats ? values.getFloat(rows - 1) : values.getDouble(rows - 1);
    }
    return even + odd;
  }
}
