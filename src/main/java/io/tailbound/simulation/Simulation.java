package io.tailbound.simulation;

import com.google.gson.JsonObject;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.local.ParquetOutput;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.input.InputException;
import io.tailbound.input.Numbers;
import io.tailbound.storage.ParquetFolder;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Draws a model's scenarios: on Spark, through the Dataset API alone, or on this machine. */
public final class Simulation {
  /** More rows than anyone can store, yet few enough that an int can count the partitions. */
  public static final long MAX_ROWS = 1_000_000_000_000L;

  /** 128 MB of doubles, which is Spark's usual size for a partition. */
  private static final long VALUES_PER_PARTITION = 1 << 24;

  private static final int LEAST_PARTITIONS = 4;

  private Simulation() {}

  /**
   * A wide table of results, with one column per line. Its rows and partitions depend on these
   * arguments alone, not on the cluster.
   *
   * @param asFloat whether to round the values to 32 bits
   * @throws InputException if the number of rows is out of range, or a line does not fit a float
   */
  public static Dataset<Row> table(
      SparkSession spark, Model model, long rows, long seed, boolean asFloat) {
    check(model, rows, asFloat);
    return table(spark, model, rows, seed, asFloat, partitions(model, rows));
  }

  /** Writes the same rows as {@link #table} has into a local folder, with no Spark session. */
  public static void write(
      LocalEngine engine, Model model, long rows, long seed, boolean asFloat, ParquetFolder to) {
    check(model, rows, asFloat);
    Map<String, JsonObject> columns = new LinkedHashMap<>();
    model.lines().forEach(line -> columns.put(line, new JsonObject()));
    new ParquetOutput(columns, false, asFloat)
        .write(to, new DrawnTable(model, rows, seed, engine)::run);
  }

  /** The first rows of that table, up to so many, as one array for each line. */
  public static double[][] head(Model model, long rows, long seed, boolean asFloat, int most) {
    check(model, rows, asFloat);
    double[][] columns = new double[model.lines().size()][(int) Math.min(rows, most)];
    return new BlockSampler(model).fill(seed, columns);
  }

  private static void check(Model model, long rows, boolean asFloat) {
    requireRows(rows);
    if (asFloat) {
      model.laws().forEach(Simulation::requireFloatRange);
    }
  }

  static Dataset<Row> table(
      SparkSession spark, Model model, long rows, long seed, boolean asFloat, int partitions) {
    List<String> names = model.lines();
    Column[] columns = new Column[names.size()];
    for (int line = 0; line < columns.length; line++) {
      Column value = functions.col("results").getItem(line);
      columns[line] = (asFloat ? value.cast("float") : value).as(names.get(line));
    }
    Sessions.shipJar(spark);
    MapPartitionsFunction<Long, Scenario> draw = blocks -> new DrawnRows(model, rows, seed, blocks);
    return spark
        .range(0, BlockSampler.blocks(rows), 1, partitions)
        .mapPartitions(draw, Encoders.bean(Scenario.class))
        .select(columns);
  }

  public static int partitions(Model model, long rows) {
    long bySize = (rows * model.laws().size() - 1) / VALUES_PER_PARTITION + 1;
    return (int) Math.min(BlockSampler.blocks(rows), Math.max(LEAST_PARTITIONS, bySize));
  }

  static void requireRows(long rows) {
    if (rows < 1 || rows > MAX_ROWS) {
      throw new InputException(
          "rows must be from 1 to " + Numbers.count(MAX_ROWS) + ", but is " + rows + ".");
    }
  }

  private static void requireFloatRange(ModelLine line) {
    if (line.reach() > Float.MAX_VALUE) {
      throw new InputException(
          "Line '" + line.name() + "' can draw values too large for a float. Leave out --float.");
    }
  }

  /**
   * One row, as a Java bean so that Spark reads its values without boxing them. Spark copies each
   * row at once, so one instance is reused.
   */
  public static final class Scenario {
    private double[] results = {};

    public double[] getResults() {
      return results;
    }

    public void setResults(double[] results) {
      this.results = results;
    }
  }

  /** The rows of some blocks. */
  private static final class DrawnRows implements Iterator<Scenario> {
    private final BlockSampler sampler;
    private final long rows;
    private final long seed;
    private final Iterator<Long> blocks;
    private final Scenario scenario = new Scenario();
    private double[][] block = {};
    private int size;
    private int row;

    DrawnRows(Model model, long rows, long seed, Iterator<Long> blocks) {
      this.sampler = new BlockSampler(model);
      this.rows = rows;
      this.seed = seed;
      this.blocks = blocks;
      scenario.setResults(new double[model.laws().size()]);
    }

    @Override
    public boolean hasNext() {
      return row < size || blocks.hasNext();
    }

    @Override
    public Scenario next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      if (row == size) {
        long number = blocks.next();
        block = sampler.block(seed, number);
        size = BlockSampler.rowsIn(number, rows);
        row = 0;
      }
      double[] results = scenario.getResults();
      for (int line = 0; line < results.length; line++) {
        results[line] = block[line][row];
      }
      row++;
      return scenario;
    }
  }
}
