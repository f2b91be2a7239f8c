package io.tailbound.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A headless Chromium that opens local files, and can resolve no host. */
record Chromium(Path program, Path scratch) {
  private static final int PATIENCE_SECONDS = 180;

  /** The program named by CHROMIUM, or else the one on the PATH. */
  static Optional<Path> find() {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return Stream.concat(
            Stream.ofNullable(System.getenv("CHROMIUM")).map(Path::of),
            Stream.of(path.split(File.pathSeparator)).map(folder -> Path.of(folder, "chromium")))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** What the browser printed, and each message of the page's console. */
  record Visit(String output, List<String> console) {}

  Visit open(Path page, String... flags) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                program.toString(),
                "--headless",
                "--no-sandbox", // The sandbox cannot start as root, which a container often is.
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + scratch.resolve("profile"),
                "--enable-logging=stderr",
                "--hide-scrollbars",
                "--window-size=1040,2600"));
    command.addAll(List.of(flags));
    command.add(page.toUri().toString());
    Path output = scratch.resolve("output");
    Path log = scratch.resolve("log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(output.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).as("Chromium ends").isTrue();
    } finally {
      browser.descendants().forEach(ProcessHandle::destroyForcibly);
      browser.destroyForcibly();
    }
    assertThat(browser.exitValue()).as(Files.readString(log)).isZero();
    return new Visit(
        Files.readString(output),
        Files.readAllLines(log).stream().filter(row -> row.contains(":CONSOLE")).toList());
  }
}
