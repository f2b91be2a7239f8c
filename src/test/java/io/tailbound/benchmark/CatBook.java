package io.tailbound.benchmark;

import io.tailbound.engine.local.RowOutput;
import io.tailbound.engine.local.RowOutput.CellType;
import io.tailbound.engine.local.RowOutput.Heading;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A catastrophe book as a long table: towers of layers on cedants that share events. About 3.5% of
 * its cells hold a loss, and its rows are in the order of the contracts.
 */
final class CatBook {
  private static final List<String> PERILS = List.of("wind", "quake", "flood", "fire");
  private static final int ZONES = 5;
  private static final int LAYERS = 4;

  /** An event's size is Pareto with this index. A cedant feels it with a lognormal error. */
  private static final double TAIL_INDEX = 1.4;

  private static final double ERROR = 0.6;
  private static final long CELLS_PER_FILE = 300_000_000;

  private final int years;
  private final int contracts;
  private final List<Region> regions = new ArrayList<>();
  private final double[] premiums;

  /** The whole book's loss in each year. Losses are whole, so any order gives the same sums. */
  private final double[] totals;

  /** The events of one peril in one zone, which are numbered on from the first. */
  private record Region(String peril, String zone, long first, int[] years, double[] sizes) {}

  /** What an event costs a cedant, in units of its lowest attachment. */
  private record Hit(Region region, int event, double size) {}

  private CatBook(int years, int contracts) {
    this.years = years;
    this.contracts = contracts;
    premiums = new double[contracts];
    totals = new double[years];
    SplittableRandom random = new SplittableRandom(0);
    long first = 1;
    for (int zone = 1; zone <= ZONES; zone++) {
      for (String peril : PERILS) {
        int events = (int) Math.ceil(years * random.nextDouble(0.2, 0.5));
        int[] when = random.ints(events, 0, years).toArray();
        double[] sizes =
            random.doubles(events).map(u -> Math.pow(1 - u, -1 / TAIL_INDEX)).toArray();
        regions.add(new Region(peril, "z" + zone, first, when, sizes));
        first += events;
      }
    }
  }

  /** The book's problem file. It is written, with the table and the terms, unless it is there. */
  static Path in(Path parent, long years, int contracts) {
    Path folder = parent.resolve("cat-" + years + "x" + contracts);
    Path problem = folder.resolve("problem.yaml");
    if (!Files.exists(problem)) {
      System.err.println("  writing " + folder);
      try {
        new CatBook((int) years, contracts).write(folder, problem);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return problem;
  }

  private void write(Path folder, Path problem) throws IOException {
    int files = 2 * (int) ((long) years * contracts / (2 * CELLS_PER_FILE) + 1);
    RowOutput.write(
        ParquetFolder.open(Storage.withoutSession(), folder.resolve("yelt").toString(), true),
        List.of(
            new Heading("year", CellType.LONG),
            new Heading("event", CellType.LONG),
            new Heading("peril", CellType.STRING),
            new Heading("zone", CellType.STRING),
            new Heading("contract", CellType.STRING),
            new Heading("loss", CellType.DOUBLE)),
        files,
        file -> rows(file, files));
    StringBuilder terms = new StringBuilder("name,premium,max\n");
    for (int contract = 0; contract < contracts; contract++) {
      terms.append("c" + contract + "," + Math.round(premiums[contract]) + ",1\n");
    }
    Files.writeString(folder.resolve("terms.csv"), terms);
    Arrays.sort(totals);
    double tail = Arrays.stream(totals, years - (years + 99) / 100, years).average().orElseThrow();
    // The limit is the 99% CVaR of a quarter share of everything.
    Files.writeString(
        problem,
        String.format(
            Locale.ROOT,
            """
            scenarios:
              path: yelt
              values: losses
              long: {scenario: [year], line: contract, value: loss, count: %d}
            lines: terms.csv
            limits:
              - {name: capital, alpha: 0.99, max: %.0f}
            """,
            years,
            (tail - Arrays.stream(premiums).sum()) / 4));
  }

  private Iterator<List<Object>> rows(int file, int files) {
    int cedants = (contracts - 1) / LAYERS + 1;
    return IntStream.range(cedants * file / files, cedants * (file + 1) / files)
        .boxed()
        .flatMap(this::tower)
        .iterator();
  }

  /** Each layer is as wide as its attachment is high. */
  private Stream<List<Object>> tower(int cedant) {
    SplittableRandom random = new SplittableRandom(cedant + 1L).split();
    List<Hit> hits = hits(random);
    double money = Math.exp(14 + random.nextGaussian());
    List<List<Object>> rows = new ArrayList<>();
    for (int layer = 0; layer < LAYERS && cedant * LAYERS + layer < contracts; layer++) {
      int contract = cedant * LAYERS + layer;
      String name = "c" + contract;
      double width = 1 << layer;
      double sum = 0;
      for (Hit hit : hits) {
        double loss = Math.rint(money * Math.max(0, Math.min(width, hit.size() - width)));
        // A layer that is never hit keeps one row, so that the table names it.
        if (loss > 0 || (sum == 0 && hit.equals(hits.get(hits.size() - 1)))) {
          Region region = hit.region();
          int year = region.years()[hit.event()];
          long event = region.first() + hit.event();
          rows.add(List.of(year + 1, event, region.peril(), region.zone(), name, loss));
          addToYear(year, loss);
          sum += loss;
        }
      }
      premiums[contract] =
          sum / years * random.nextDouble(1.1, 1.7)
              + money * width * random.nextDouble(0.004, 0.02);
    }
    return rows.stream();
  }

  /** The events that reach a cedant's lowest layer, and one more, so that there is always one. */
  private List<Hit> hits(SplittableRandom random) {
    // Squaring makes some regions far more popular than others.
    List<Region> exposed =
        random
            .doubles(1 + random.nextInt(3))
            .mapToInt(u -> (int) (u * u * regions.size()))
            .distinct()
            .mapToObj(regions::get)
            .toList();
    double rate = exposed.stream().mapToDouble(region -> region.sizes().length).sum() / years;
    double moment = Math.exp(Math.pow(TAIL_INDEX * ERROR, 2) / 2);
    double attachment = Math.pow(rate * moment / random.nextDouble(0.05, 0.14), 1 / TAIL_INDEX);
    List<Hit> hits = new ArrayList<>();
    for (Region region : exposed) {
      for (int event = 0; event < region.sizes().length; event++) {
        double size = region.sizes()[event] * Math.exp(ERROR * random.nextGaussian()) / attachment;
        if (size > 1 || hits.isEmpty()) {
          hits.add(new Hit(region, event, size));
        }
      }
    }
    return hits;
  }

  private synchronized void addToYear(int year, double loss) {
    totals[year] += loss;
  }
}
