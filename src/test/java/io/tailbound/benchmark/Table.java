package io.tailbound.benchmark;

import io.tailbound.problem.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A wide table of Parquet files, drawn when first needed. */
record Table(Law law, long rows, int lines, boolean floats) {
  /** One row group to a file, a little under Spark's split of 128 MB. */
  private static final long BYTES_PER_FILE = 100_000_000;

  Table(Law law, long rows, int lines) {
    this(law, rows, lines, false);
  }

  Table scaled(Bench bench) {
    return new Table(law, bench.scaled(rows), lines, floats);
  }

  Problem problem(Path folder) {
    return Problem.parse(law.problem(lines)).withScenarios(folder.toString());
  }

  /** The table's folder under the parent. It is written unless it is already there. */
  Path in(Path parent) {
    Path folder = parent.resolve(law.name().toLowerCase(Locale.ROOT) + "-" + rows + "x" + lines);
    if (isComplete(folder)) {
      return folder;
    }
    long bytes = rows * lines * (floats ? Float.BYTES : Double.BYTES);
    int files = 2 * (int) (bytes / (2 * BYTES_PER_FILE) + 1);
    try {
      long free = Files.getFileStore(Files.createDirectories(folder)).getUsableSpace();
      if (free < 1.1 * bytes) {
        throw new IllegalStateException(
            "%s needs %.1f GB in %s, and %.1f GB are free"
                .formatted(this, 1.1 * bytes / 1e9, parent, free / 1e9));
      }
      System.err.println("  writing " + this);
      Law.Sampler sampler = law.sampler(lines);
      IntStream.range(0, files).parallel().forEach(file -> write(folder, sampler, file, files));
      Files.createFile(folder.resolve("_SUCCESS"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return folder;
  }

  static boolean isComplete(Path folder) {
    return Files.exists(folder.resolve("_SUCCESS"));
  }

  private void write(Path folder, Law.Sampler sampler, int file, int files) {
    int count = (int) (rows * (file + 1) / files - rows * file / files);
    SplittableRandom random = new SplittableRandom(file).split();
    ParquetColumns columns = new ParquetColumns(count, lines, floats);
    double[] row = new double[lines];
    for (int drawn = 0; drawn < count; drawn++) {
      sampler.draw(random, row);
      columns.add(row);
    }
    columns.write(folder.resolve("part-%05d.parquet".formatted(file)));
  }

  @Override
  public String toString() {
    String kind = law.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return String.format(Locale.ROOT, "%,d x %,d %s%s", rows, lines, kind, floats ? " floats" : "");
  }
}
