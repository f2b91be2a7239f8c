package io.tailbound;

import io.tailbound.problem.Problem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

public final class Tailbound {
  private Tailbound() {}
  public static native Result evaluate(Dataset<Row> a, Problem b);
  public static native Result evaluate(Dataset<Row> a, Problem b, Map<String, Double> c);
  public static native Result evaluate(SparkSession a, Problem b);
  public static native Result evaluate(SparkSession a, Problem b, Map<String, Double> c);
  public static native Map<String, String> files(Frontier a);
  public static native Map<String, String> files(Result a);
  public static native Frontier frontier(Dataset<Row> a, Problem b, double c, double d, int e);
  public static native Frontier frontier(Dataset<Row> a, Problem b, int c);
  public static native Frontier frontier(SparkSession a, Problem b, double c, double d, int e);
  public static native Frontier frontier(SparkSession a, Problem b, int c);
  public static native Problem readProblem(SparkSession a, String b);
  public static native Dataset<Row> simulate(SparkSession a, String b, long c, long d);
  public static native Result solve(Dataset<Row> a, Problem b);
  public static native Result solve(SparkSession a, Problem b);
  public static native String summary(Frontier a);
  public static native String summary(Result a);
}
