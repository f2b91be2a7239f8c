package io.tailbound.engine.spark;

import io.tailbound.Tailbound;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.result.Result;
import io.tailbound.study.Studies;
import io.tailbound.study.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A user's program on a Spark Connect client, run by src/test/python/cluster/test_connect.py. It
 * leaves what it saw as files in a folder.
 */
public final class ConnectClient {
  private static final int MAX_POLLS = 3000;

  private final SparkSession spark = SparkSession.builder().getOrCreate();
  private final Path data;
  private final Path out;
  private final Problem problem;

  private ConnectClient(Path data, Path out) {
    this.data = data;
    this.out = out;
    // Only the server knows this file system.
    problem = Tailbound.readProblem(spark, "stall:" + data.resolve("problem.yaml"));
  }

  /** Takes the folder of the data, that of the gates, and that for its findings. */
  public static void main(String[] args) throws IOException, InterruptedException {
    ConnectClient client = new ConnectClient(Path.of(args[0]), Path.of(args[2]));
    client.solve();
    client.study();
    client.refuse();
    client.readCommitted();
    client.interrupt(Path.of(args[1]));
    client.save("rows-afterwards", String.valueOf(client.spark.range(7).count()));
    System.exit(0);
  }

  private void solve() throws IOException {
    save("path.json", Tailbound.solve(spark, problem));
    Dataset<Row> table = spark.read().parquet(data.resolve("table").toString());
    save("dataset.json", Tailbound.solve(table, problem));
    Dataset<Row> drawn = Tailbound.simulate(spark, "conf/model.yaml", 3000, 1);
    save("simulated.json", Tailbound.solve(drawn, problem));
    save("events.json", Tailbound.evaluate(spark, Problem.read(Path.of("conf/cat-renewal.yaml"))));
  }

  private void study() throws IOException {
    List<String> small = List.of("sizes=[2000]", "runs=4");
    Study study = Study.read("conf/study.yaml", Sessions.storage(spark), small);
    save(
        "replications",
        String.valueOf(
            Studies.run(new SparkEngine(spark, null), study, step -> {}).replications().size()));
  }

  private void refuse() throws IOException {
    for (String table : new String[] {"with-null", "corrupt"}) {
      try {
        Tailbound.solve(spark, problem.withScenarios(data.resolve(table).toString()));
      } catch (InputException e) {
        save(table, String.valueOf(e.getMessage()));
      }
    }
  }

  /** The client cannot see these tables itself, so the server must show it their markers. */
  private void readCommitted() throws IOException {
    for (String table : new String[] {"half-written", "empty-part", "overwritten"}) {
      try {
        save(table, Tailbound.solve(spark, problem.withScenarios("stall:" + data.resolve(table))));
      } catch (InputException e) {
        save(table, String.valueOf(e.getMessage()));
      }
    }
  }

  private void interrupt(Path gates) throws IOException, InterruptedException {
    Files.createFile(gates.resolve("scan"));
    FutureTask<Result> solve = new FutureTask<>(() -> Tailbound.solve(spark, problem));
    Thread thread = new Thread(solve);
    thread.start();
    for (int i = 0; i < MAX_POLLS && Files.exists(gates.resolve("scan")); i++) {
      Thread.sleep(100);
    }
    thread.interrupt();
    try {
      solve.get();
    } catch (ExecutionException e) {
      save("interrupted", String.valueOf(e.getCause()));
    }
    try (Stream<Path> stalls = Files.list(gates)) {
      for (Path stall : stalls.toList()) {
        Files.delete(stall);
      }
    }
  }

  private void save(String name, Result result) throws IOException {
    save(name, Tailbound.files(result).getOrDefault("result.json", ""));
  }

  private void save(String name, String text) throws IOException {
    Files.writeString(out.resolve(name), text);
  }
}
