package io.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.storage.Storage;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import io.tailbound.table.Scan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class DrawnTableTest {
  private static final int ROWS = 5000;
  private final SparkSession spark = TestSpark.session();
  private final Model model = Models.paper("five-laws-clayton");

  @Test
  void aDrawnTableScansTheSameRowsOnEitherEngineAndOnOneThread() {
    double[] expected = Models.draw(model, ROWS, 5)[0];
    for (DrawnTable table :
        List.of(
            new DrawnTable(model, ROWS, 5, new SparkEngine(spark, null)),
            new DrawnTable(model, ROWS, 5, new LocalEngine(Storage.withoutSession())),
            new DrawnTable(model, ROWS, 5, null))) {
      assertThat(table.run(new FirstLine()).stream().flatMapToDouble(Arrays::stream).toArray())
          .isEqualTo(expected);
    }
  }

  private record FirstLine() implements Scan<double[]> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<double[]> start(int partition, int partitions) {
      DoubleStream.Builder values = DoubleStream.builder();
      return new Accumulator<>() {
        @Override
        public boolean add(Batch given) {
          DenseBatch batch = given.dense();
          Arrays.stream(batch.columns()[0], 0, batch.size()).forEach(values);
          return true;
        }

        @Override
        public double[] finish() {
          return values.build().toArray();
        }
      };
    }
  }
}
