package io.tailbound.benchmark;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs the named case, or lists the cases when none is named. */
public final class Benchmark {
  private static final long MILLION = 1_000_000;

  private static final List<Case> CASES =
      List.of(
          new Case("startup", "1g", "the example against a plain Spark sum", Startup::compare),
          speed("gaussian", "2g", new Table(Law.GAUSSIAN, 100 * MILLION, 5)),
          speed("five-laws", "2g", new Table(Law.FIVE_LAWS, 100 * MILLION, 5)),
          speed("heavy-tails", "2g", new Table(Law.HEAVY_TAILS, 10 * MILLION, 50)),
          speed("layers", "2g", new Table(Law.LAYERS, 10 * MILLION, 50)),
          speed("lines-200", "4g", new Table(Law.HEAVY_TAILS, 2_500_000, 200)),
          new Case("lines-2000", "8g", "200,000 x 2,000, against the floor", Speed::widest),
          new Case("billion", "2g", "1,000,000,000 x 5 floats, against the floor", Speed::longest),
          new Case("kernels", "1g", "a scan with and without vectorising", Vectorising::compare),
          new Case("scans", "2g", "scans for 2,000,000 x 5 and x 40", ScanCounts::oneLimit),
          new Case("features", "2g", "scans for each feature on 10,000,000 x 20", ScanCounts::all),
          new Case("study", "2g", "5,000 runs of 100,000 scenarios", StudyTime::measure),
          new Case("long", "4g", "1,000,000 years x 500 contracts", LongTables::million),
          new Case("long-10x", "4g", "ten times as many years", LongTables::tenMillion),
          new Case("cat", "2g", "1,000,000 years x 3,000, against a SQL sum", CatBooks::againstSql),
          book("cat-base", 100_000, 1000),
          book("cat-years", MILLION, 1000),
          book("cat-lines", 100_000, 10_000),
          rule("cat-events", "ten occurrence limits by zone", CatRules::occurrenceLimits),
          rule("cat-var", "a VaR limit", CatRules::valueAtRisk),
          rule("cat-steps", "steps and a minimum line", CatRules::steps),
          rule("cat-count", "a count of contracts", CatRules::count),
          rule("cat-changes", "few changes", CatRules::changes),
          new Case("executors", "2g", "one executor against two", Scaling::executors),
          new Case("shuffle", "2g", "bytes shuffled as the rows grow", Scaling::shuffle));

  private Benchmark() {}

  private record Case(String name, String heap, String about, Consumer<Bench> body) {}

  private static Case speed(String name, String heap, Table table) {
    return new Case(name, heap, table + ", against the floor", on -> Speed.compare(on, table));
  }

  private static Case book(String name, long years, int contracts) {
    String about = "%,d years x %,d contracts, on each engine".formatted(years, contracts);
    return new Case(name, "4g", about, on -> CatBooks.grown(on, years, contracts));
  }

  private static Case rule(String name, String rule, Function<CatRules, List<String>> settings) {
    String about = "100,000 years x 2,000 with " + rule + ", against the plain solve";
    return new Case(name, "2g", about, on -> CatRules.compare(on, settings));
  }

  public static void main(String[] args) {
    for (Case each : CASES) {
      if (args.length == 0) {
        System.out.printf("%-12s %s  %s%n", each.name(), each.heap(), each.about());
      } else if (each.name().equals(args[0])) {
        System.exit(run(each) ? 0 : 1);
      }
    }
  }

  private static boolean run(Case chosen) {
    Bench bench = new Bench(chosen.name(), chosen.heap());
    try {
      chosen.body().accept(bench);
      return true;
    } catch (RuntimeException | OutOfMemoryError e) {
      bench.report("FAILED: %s", e);
      e.printStackTrace();
      return false;
    }
  }
}
