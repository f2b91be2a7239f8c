package io.tailbound.benchmark;

import io.tailbound.input.LocalFiles;
import io.tailbound.problem.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;

/** conf/example.yaml from the shell on each engine, against a plain Spark sum of its table. */
final class Startup {
  private Startup() {}

  private record Round(double local, double spark, double plain) {}

  static void compare(Bench bench) {
    if (bench.onlyGenerates()) {
      return;
    }
    String example = bench.root().resolve("conf/example.yaml").toString();
    String table = Problem.read(example, new LocalFiles(), List.of()).source().path();
    String launcher = bench.root().resolve("jobs/tailbound").toString();
    List<String> plain =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "@" + bench.root().resolve("conf/jvm.options"),
            "-cp",
            System.getProperty("java.class.path"),
            Sums.class.getName(),
            table);
    seconds(List.of(launcher, "--version")); // Archives the classes, which is part of building.
    List<Round> rounds =
        bench.rounds(
            false,
            () ->
                new Round(
                    seconds(List.of(launcher, "solve", example, "--engine", "local")),
                    seconds(List.of(launcher, "solve", example, "--engine", "spark")),
                    seconds(plain)));
    double ours = Bench.median(rounds, Round::spark);
    double theirs = Bench.median(rounds, Round::plain);
    bench.report(
        "conf/example.yaml: local %.2f s; on Spark %.2f s = %.2f x a plain Spark sum (%.2f s);"
            + " median of %d",
        Bench.median(rounds, Round::local), ours, ours / theirs, theirs, rounds.size());
  }

  private static double seconds(List<String> command) {
    ProcessBuilder process =
        new ProcessBuilder(command)
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD);
    long started = System.nanoTime();
    try {
      int exitCode = process.start().onExit().join().exitValue();
      if (exitCode != 0) {
        throw new IllegalStateException(command.get(0) + " exited with " + exitCode);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return (System.nanoTime() - started) / 1e9;
  }
}
