package io.tailbound.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonPrimitive;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.local.NeedsSpark;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.result.Provenance;
import io.tailbound.storage.Storage;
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
public record Opened(
    List<String> lines, List<List<List<Double>>> parts, Provenance provenance, boolean losses) {

  /**
   * Reads a path with settings such as {@code "weight: p, exclude: [x]"}. It returns or throws what
   * Spark does, once the local engine has been seen to agree, or to leave the table to Spark.
   */
  public static Opened at(Object path, String settings) {
    ScenarioSource source = source(path, settings);
    Throwable locally = null;
    Opened local = null;
    try {
      local = of(Scenarios.open(new LocalEngine(Storage.withoutSession()), source));
    } catch (InputException | NeedsSpark e) {
      locally = e;
    }
    try {
      Opened spark = of(Scenarios.open(new SparkEngine(TestSpark.session(), null), source));
      if (!(locally instanceof NeedsSpark)) {
        assertThat(locally).as("the local engine's refusal").isNull();
        assertThat(local.content()).as("the local engine's table").isEqualTo(spark.content());
      }
      return spark;
    } catch (InputException refusal) {
      if (!(locally instanceof NeedsSpark)) {
        assertThat(locally).as("the local engine, where Spark says %s", refusal).isNotNull();
        assertThat(cause(locally)).isEqualTo(cause(refusal));
      }
      throw refusal;
    }
  }

  /** All that must be the same on both engines, to the last bit. The order of the rows need not. */
  private List<Object> content() {
    List<String> sorted = rows().stream().map(List::toString).sorted().toList();
    return Arrays.asList(
        lines,
        sorted,
        losses,
        provenance.source(),
        provenance.format(),
        provenance.layout(),
        provenance.weight(),
        provenance.leftOut(),
        provenance.warnings());
  }

  /** A message, less the ways in which the engines spell a file and word a damaged one. */
  private static String cause(Throwable refusal) {
    String message = refusal.getMessage().replaceAll("file:/+", "/");
    return message.matches("(?s).*(corrupt|cannot read|does not exist).*") ? "damaged" : message;
  }

  public static Opened at(Object path) {
    return at(path, "");
  }

  static Opened of(Dataset<Row> data, String settings) {
    return of(
        Scenarios.open(new SparkEngine(data.sparkSession(), data), source("unused", settings)));
  }

  public static Opened of(Scenarios scenarios) {
    try (scenarios) {
      List<List<List<Double>>> parts =
          scenarios.table().run(CopyScan.ALL).stream().map(CopyScan.Part::rows).toList();
      return new Opened(
          scenarios.table().lines(), parts, scenarios.provenance(), scenarios.alwaysLosses());
    }
  }

  public static ScenarioSource source(Object path, String settings) {
    return source("path: " + new JsonPrimitive(path.toString()) + ", " + settings);
  }

  static ScenarioSource source(String settings) {
    return Problem.parse(
            "{scenarios: {%s}, limits: [{name: capital, alpha: 0.9, max: 1}]}".formatted(settings))
        .source();
  }

  public static Dataset<Row> sql(String query) {
    return TestSpark.session().sql(query);
  }

  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.resolveSibling(""));
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<Double> row(double... cells) {
    return Arrays.stream(cells).boxed().toList();
  }

  public static void refused(ThrowingCallable reading, String... causes) {
    assertThatThrownBy(reading).isInstanceOf(InputException.class).hasMessageContainingAll(causes);
  }

  public List<List<Double>> rows() {
    return parts.stream().flatMap(List::stream).toList();
  }

  String warnings() {
    return String.join("\n", provenance.warnings());
  }
}
