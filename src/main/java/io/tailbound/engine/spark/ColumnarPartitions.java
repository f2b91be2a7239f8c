package io.tailbound.engine.spark;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;

/** Finds partition columns in a plan. Like the columnar runner, it needs Spark's internals. */
final class ColumnarPartitions {
  private ColumnarPartitions() {}

  /** The partition columns of the files that a Dataset reads; none where its plan is hidden. */
  static List<String> of(Dataset<Row> data) {
    List<String> names = new ArrayList<>();
    try {
      if (!Sessions.isConnect(data.sparkSession())) {
        data.queryExecution()
            .analyzed()
            .find(
                node -> {
                  if (node instanceof LogicalRelation leaf
                      && leaf.relation() instanceof HadoopFsRelation files) {
                    names.addAll(List.of(files.partitionSchema().fieldNames()));
                  }
                  return false;
                });
      }
      return names;
    } catch (LinkageError vendorsInternals) {
      return List.of();
    }
  }
}
