package io.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
  private static final int ROWS = 5000;
  private final SparkSession spark = TestSpark.session();
  private final Model model = Models.paper("five-laws-clayton");

  private static double[][] columns(Dataset<Row> table) {
    List<Row> rows = table.collectAsList();
    return IntStream.range(0, table.columns().length)
        .mapToObj(
            line ->
                rows.stream().mapToDouble(row -> ((Number) row.get(line)).doubleValue()).toArray())
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7})
  void theRowsDependOnTheSeedAlone(int partitions) {
    Dataset<Row> table = Simulation.table(spark, model, ROWS, 42, false, partitions);
    assertThat(columns(table)).isDeepEqualTo(Models.draw(model, ROWS, 42));
  }

  @Test
  void floatsAreTheSameRowsRoundedAndAnyNameSurvivesParquet(@TempDir Path folder) {
    Model odd =
        Models.parse(
            """
            lines:
              "a.b `c`": {law: gamma, shape: 2, expected_result: 1}
              results: {law: normal, sd: 1, expected_result: 1}
            """);
    String path = folder.resolve("table").toString();
    Simulation.table(spark, odd, 1000, 3, true).write().parquet(path);
    Dataset<Row> table = spark.read().parquet(path);
    assertThat(table.columns()).containsExactly("a.b `c`", "results");
    assertThat(table.schema().fields()[0].dataType()).isEqualTo(DataTypes.FloatType);
    assertThat(columns(table)[0])
        .isEqualTo(Arrays.stream(Models.draw(odd, 1000, 3)[0]).map(x -> (float) x).toArray());
  }

  @Test
  void refusesNoRowsAndValuesBeyondAFloat() {
    assertThatThrownBy(() -> Simulation.table(spark, model, 0, 1, false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("rows must be from 1");
    Model vast = Models.parse("lines: {a: {law: normal, sd: 1e40, expected_result: 1}}");
    assertThatThrownBy(() -> Simulation.table(spark, vast, 10, 1, true))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--float");
  }
}
