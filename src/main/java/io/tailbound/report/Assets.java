package io.tailbound.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The style and the scripts that a report carries inside it. */
final class Assets {
  /** The version is that of the webjar in pom.xml. */
  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";

  private static final List<String> SCRIPTS =
      List.of(
          "charts.js",
          "mix-charts.js",
          "loss-charts.js",
          "line-table.js",
          "frontier-charts.js",
          "study-charts.js");

  private static @Nullable String scripts;

  private Assets() {}

  static String style() {
    return read("report.css");
  }

  static synchronized String scripts() {
    if (scripts == null) {
      scripts = readScripts();
    }
    return scripts;
  }

  /** A report is a copy of Apache ECharts, so it carries that library's notices too. */
  private static String readScripts() {
    return "<script type=\"text/plain\" id=\"chart-library-licence\">\n"
        + read(ECHARTS + "NOTICE")
        + read(ECHARTS + "LICENSE")
        + read(ECHARTS + "licenses/LICENSE-d3")
        + "</script>\n<script>\n"
        + read(ECHARTS + "dist/echarts.min.js")
        + "\n</script>\n<script>\n"
        + SCRIPTS.stream().map(Assets::read).collect(Collectors.joining("\n"))
        + "showLineTables();\ndrawAll();\n</script>\n";
  }

  private static String read(String resource) {
    try (InputStream in = Assets.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new IllegalStateException("The jar lacks " + resource + ". Build it again.");
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
