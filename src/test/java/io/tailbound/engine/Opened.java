package io.tailbound.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonPrimitive;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.result.Provenance;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/**
 * All that a source gives the solver.
 *
 * @param parts the rows of each partition: lines, then weight, then period
 */
record Opened(
    List<String> lines, List<List<List<Double>>> parts, Provenance provenance, boolean losses) {

  /** Reads a path with settings such as {@code "weight: p, exclude: [x]"}. */
  static Opened at(Object path, String settings) {
    return of(Scenarios.open(new SparkEngine(TestSpark.session(), null), source(path, settings)));
  }

  static Opened at(Object path) {
    return at(path, "");
  }

  static Opened of(Dataset<Row> data, String settings) {
    return of(
        Scenarios.open(new SparkEngine(data.sparkSession(), data), source("unused", settings)));
  }

  static Opened of(Scenarios scenarios) {
    try (scenarios) {
      List<List<List<Double>>> parts =
          scenarios.table().run(CopyScan.ALL).stream().map(CopyScan.Part::rows).toList();
      return new Opened(
          scenarios.table().lines(), parts, scenarios.provenance(), scenarios.alwaysLosses());
    }
  }

  static ScenarioSource source(Object path, String settings) {
    return source("path: " + new JsonPrimitive(path.toString()) + ", " + settings);
  }

  static ScenarioSource source(String settings) {
    return Problem.parse(
            "{scenarios: {%s}, limits: [{name: capital, alpha: 0.9, max: 1}]}".formatted(settings))
        .source();
  }

  static Dataset<Row> sql(String query) {
    return TestSpark.session().sql(query);
  }

  static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.resolveSibling(""));
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Double> row(double... cells) {
    return Arrays.stream(cells).boxed().toList();
  }

  static void refused(ThrowingCallable reading, String... causes) {
    assertThatThrownBy(reading).isInstanceOf(InputException.class).hasMessageContainingAll(causes);
  }

  List<List<Double>> rows() {
    return parts.stream().flatMap(List::stream).toList();
  }

  String warnings() {
    return String.join("\n", provenance.warnings());
  }
}
