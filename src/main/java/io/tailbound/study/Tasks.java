package io.tailbound.study;

import io.tailbound.engine.spark.Bytes;
import io.tailbound.engine.spark.Jobs;
import io.tailbound.engine.spark.Sessions;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;

/** Runs numbered pieces of work as Spark tasks, through the Dataset API alone. */
final class Tasks {
  private Tasks() {}

  /** One piece of work. It is sent to the executors, and may run more than once. */
  interface Work<T extends Serializable> extends Serializable {
    T run(int task);
  }

  /** The answers of tasks 0 to count - 1, in that order. */
  static <T extends Serializable> List<T> run(SparkSession spark, int count, Work<T> work) {
    Sessions.shipJar(spark);
    MapFunction<Long, byte[]> function = task -> Bytes.encode(work.run(task.intValue()));
    Dataset<byte[]> tasks = spark.range(0, count, 1, count).map(function, Encoders.BINARY());
    List<T> answers = new ArrayList<>();
    for (byte[] bytes : Jobs.cancellable(spark, tasks::collectAsList)) {
      @SuppressWarnings("unchecked") // written just above, from a T
      T answer = (T) Bytes.decode(bytes);
      answers.add(answer);
    }
    return answers;
  }
}
