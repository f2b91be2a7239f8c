package io.tailbound.engine.spark;

import static io.tailbound.engine.spark.TestTables.session;
import static io.tailbound.engine.spark.TestTables.table;
import static io.tailbound.engine.spark.TestTables.wide;
import static io.tailbound.engine.spark.TestTables.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.CopyScan;
import io.tailbound.input.InputException;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Scan;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskContext$;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The runners on a Spark that has other internals, or tighter limits, than Apache's defaults. */
class ForeignSparkTest {
  private static final List<List<Double>> ROWS =
      IntStream.range(0, 60).mapToObj(id -> List.of((double) id)).toList();

  @Test
  void anInternalThatFailsToLinkInATaskHandsOverToThePortableRunner(@TempDir Path folder) {
    SparkRunner table = table(session("columnar").read().parquet(write(folder, 60, 1, "id")), 1);
    assertThat(table.name()).isEqualTo("columnar");

    assertThat(rows(table.run(new UnlinkedInColumnarTasks()))).isEqualTo(ROWS);
    assertThat(table.name()).isEqualTo("portable");
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 3})
  void thePortableRunnerNeedsNoTaskContext(int mostTasks) {
    Dataset<Row> data = session("portable").range(0, 60, 1, 6).toDF();
    MapPartitionsFunction<Row, Row> isolate = ForeignSparkTest::withNoContext;
    Dataset<Row> isolated = data.mapPartitions(isolate, Encoders.row(data.schema()));
    SparkRunner table = new PortableRunner(wide(isolated, 1, "", false), mostTasks);

    List<CopyScan.Part> parts = table.run(CopyScan.ALL);

    assertThat(rows(parts)).isEqualTo(ROWS);
    assertThat(parts)
        .extracting(CopyScan.Part::partition)
        .isEqualTo(IntStream.range(0, mostTasks).boxed().toList());
    assertThat(parts).extracting(CopyScan.Part::partitions).containsOnly(mostTasks);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rows", "portable"})
  void aScanWhoseResultsPassSparksCapRunsAsSeveralJobs(String runner) {
    // Eight parts of 2,000 rows, each of which takes about 60 kB.
    SparkRunner table = table(session(runner).range(0, 16_000, 1, 8).toDF(), 1);
    List<CopyScan.Part> inOneJob = table.run(CopyScan.ALL);
    String cap = "spark.driver.maxResultSize";
    SparkConf settings = SparkEnv.get().conf();
    try {
      settings.set(cap, runner.equals("rows") ? "200k" : "60k"); // A Dataset compresses them.
      assertThat(table.run(CopyScan.ALL)).isEqualTo(inOneJob);

      settings.set(cap, "1k");
      assertThatThrownBy(() -> table.run(CopyScan.ALL))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(cap);
    } finally {
      settings.remove(cap);
    }
  }

  private static Iterator<Row> withNoContext(Iterator<Row> rows) {
    // Spark's own operators need the context back, after these rows or at the task's end.
    TaskContext task = TaskContext.get();
    task.addTaskCompletionListener((TaskCompletionListener) TaskContext$.MODULE$::setTaskContext);
    TaskContext$.MODULE$.unset();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        if (!rows.hasNext()) {
          TaskContext$.MODULE$.setTaskContext(task);
        }
        return rows.hasNext();
      }

      @Override
      public Row next() {
        return rows.next();
      }
    };
  }

  private static List<List<Double>> rows(List<CopyScan.Part> parts) {
    return parts.stream().flatMap(part -> part.rows().stream()).toList();
  }

  private record UnlinkedInColumnarTasks() implements Scan<CopyScan.Part> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<CopyScan.Part> start(int partition, int partitions) {
      String job = ColumnarJob.class.getName();
      if (StackWalker.getInstance().walk(all -> all.anyMatch(f -> f.getClassName().equals(job)))) {
        throw new NoSuchMethodError("org.apache.spark.sql.execution.datasources.PartitionedFile");
      }
      return CopyScan.ALL.start(partition, partitions);
    }
  }
}
