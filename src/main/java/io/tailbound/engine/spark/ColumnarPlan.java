package io.tailbound.engine.spark;

import io.tailbound.engine.RowShape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap$;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.LeafExecNode;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.JavaConverters;

/**
 * The RDD behind a table, made once so that every scan has the same partitions. Its settings live
 * in a clone of the session, so the caller's are never touched.
 */
final class ColumnarPlan {
  /** Above this many lines, Spark's batches get the size of ours, to fit the processor's cache. */
  private static final int FEW_LINES = 16;

  private final SQLConf settings;
  private final Supplier<RDD<?>> maker;
  private final ColumnarReader reader;
  private final @Nullable ColumnarParquet direct;
  private @Nullable RDD<?> source;

  private ColumnarPlan(
      SparkSession tuned,
      Supplier<RDD<?>> maker,
      ColumnarReader reader,
      @Nullable ColumnarParquet direct) {
    settings = tuned.sessionState().conf();
    this.maker = maker;
    this.reader = reader;
    this.direct = direct;
  }

  static ColumnarPlan of(WideDataset table) {
    Dataset<Row> data = table.data();
    RowShape shape = table.shape();
    SparkSession tuned = tuned(data.sparkSession(), shape);
    if (shape.kind() == RowShape.Kind.COLUMNS) {
      Optional<ColumnarPlan> batches = ofBatches(data.queryExecution(), tuned);
      if (batches.isPresent()) {
        return batches.get();
      }
    }
    QueryExecution query = table.asDoubles().queryExecution();
    return new ColumnarPlan(tuned, query::toRdd, new ColumnarRows(), null);
  }

  ColumnarReader reader() {
    return reader;
  }

  /** Our own reader of the source's files; null unless they are plain Parquet. */
  @Nullable ColumnarParquet direct() {
    return direct;
  }

  /** The first call runs any shuffle that the table needs. */
  synchronized RDD<?> source() {
    if (source == null) {
      source = SQLConf.withExistingConf(settings, maker::get);
    }
    return source;
  }

  /** Finds a source of batches with nothing above it but a choice of its columns. */
  private static Optional<ColumnarPlan> ofBatches(QueryExecution query, SparkSession tuned) {
    SparkPlan top = query.sparkPlan();
    SparkPlan found = top instanceof ProjectExec project ? project.child() : top;
    if (!(found instanceof LeafExecNode) || found.containsPattern(TreePattern.PLAN_EXPRESSION())) {
      return Optional.empty();
    }
    List<?> columns = list(top, top instanceof ProjectExec ? "projectList" : "output");
    Map<ExprId, Integer> positions = new HashMap<>();
    List<?> output = list(found, "output");
    for (int i = 0; i < output.size(); i++) {
      positions.put(((Attribute) output.get(i)).exprId(), i);
    }
    int[] fields = columns.stream().mapToInt(column -> position(column, positions)).toArray();
    SparkPlan leaf = found instanceof FileSourceScanExec files ? inSession(files, tuned) : found;
    if (Arrays.stream(fields).anyMatch(field -> field < 0) || !leaf.supportsColumnar()) {
      return Optional.empty();
    }
    ColumnarReader reader = new ColumnarBatches(fields, leaf instanceof FileSourceScanExec);
    List<Attribute> read = Arrays.stream(fields).mapToObj(i -> (Attribute) output.get(i)).toList();
    ColumnarParquet direct =
        leaf instanceof FileSourceScanExec files
            ? ColumnarParquet.of(files.relation(), read)
            : null;
    return Optional.of(new ColumnarPlan(tuned, leaf::executeColumnar, reader, direct));
  }

  /** The source's numeric column that an expression gives unchanged, or -1. */
  private static int position(Object expression, Map<ExprId, Integer> positions) {
    if (expression instanceof Alias alias) {
      return position(alias.child(), positions);
    }
    if (expression instanceof Cast cast && cast.dataType().equals(DataTypes.DoubleType)) {
      return position(cast.child(), positions);
    }
    return expression instanceof Attribute column && column.dataType() instanceof NumericType
        ? positions.getOrDefault(column.exprId(), -1)
        : -1;
  }

  /** Copies a file scan into the tuned session, since it takes its settings from its relation. */
  private static SparkPlan inSession(FileSourceScanExec scan, SparkSession tuned) {
    HadoopFsRelation given = scan.relation();
    CaseInsensitiveMap<String> options = CaseInsensitiveMap$.MODULE$.apply(given.options());
    for (Map.Entry<String, String> option : Plans.STRICT.entrySet()) {
      options = options.$plus(new Tuple2<>(option.getKey(), option.getValue()));
    }
    HadoopFsRelation relation =
        new HadoopFsRelation(
            given.location(),
            given.partitionSchema(),
            given.dataSchema(),
            given.bucketSpec(),
            given.fileFormat(),
            options,
            tuned);
    Object[] arguments = new Object[scan.productArity()];
    Arrays.setAll(
        arguments,
        i ->
            scan.productElement(i) instanceof HadoopFsRelation ? relation : scan.productElement(i));
    return scan.makeCopy(arguments);
  }

  private static SparkSession tuned(SparkSession spark, RowShape shape) {
    SparkSession clone = Sessions.copy(spark);
    SQLConf settings = clone.sessionState().conf();
    settings.setConfString("spark.sql.files.ignoreCorruptFiles", "false");
    settings.setConfString("spark.sql.files.ignoreMissingFiles", "false");
    // Spark gives batches only if it may generate code for this many fields, though none is run.
    settings.setConfString("spark.sql.codegen.wholeStage", "true");
    settings.setConfString("spark.sql.codegen.maxFields", String.valueOf(Integer.MAX_VALUE));
    if (shape.lines() > FEW_LINES) {
      String rows = String.valueOf(shape.newBatch().capacity());
      settings.setConfString("spark.sql.parquet.columnarReaderBatchSize", rows);
    }
    return clone;
  }

  /** Calls by reflection, since a method that returns a Seq links on only one Scala version. */
  private static List<?> list(SparkPlan plan, String method) {
    return List.copyOf(JavaConverters.seqAsJavaList((scala.collection.Seq<?>) call(plan, method)));
  }

  private static Object call(Object target, String method) {
    try {
      return target.getClass().getMethod(method).invoke(target);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot call Spark's " + method, e);
    }
  }
}
