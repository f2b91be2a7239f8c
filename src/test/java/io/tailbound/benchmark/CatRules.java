package io.tailbound.benchmark;

import io.tailbound.Task;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.problem.Problem;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Solves of a {@link CatBook} under one further rule, each against the plain solve. The rules are
 * set from the plain optimum, so that they bind. Each time includes reading the table.
 */
final class CatRules {
  private static final int CONTRACTS = 2000;

  /** An occurrence limit allows this share of what the plain optimum has in its region. */
  private static final double TIGHTENING = 0.8;

  private final Path file;
  private final Mix plain;

  private record Timed(Result result, double seconds) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.2f s", seconds);
    }
  }

  private record Round(Timed plain, Timed ruled) {}

  private CatRules(Path file) {
    this.file = file;
    plain = task(List.of()).solve().mix();
  }

  /** A rule gives the settings that it replaces in the problem, as {@code --set} spells them. */
  static void compare(Bench bench, Function<CatRules, List<String>> rule) {
    long years = bench.scaled(100_000);
    Path file = CatBook.in(bench.data(), years, CONTRACTS);
    if (bench.onlyGenerates()) {
      return;
    }
    CatRules book = new CatRules(file);
    List<String> settings = rule.apply(book);
    List<Round> rounds =
        bench.rounds(false, () -> new Round(book.timed(List.of()), book.timed(settings)));
    double plain = Bench.median(rounds, round -> round.plain().seconds());
    double ruled = Bench.median(rounds, round -> round.ruled().seconds());
    bench.report(
        "%,d years x %,d contracts, local: solve %.2f s = %.1f x the plain solve (%.2f s); median of %d; %s",
        years,
        CONTRACTS,
        ruled,
        ruled / plain,
        plain,
        rounds.size(),
        describe(rounds.get(0).ruled().result()));
  }

  /** Ten limits on the largest event: two for each zone, with two perils each. */
  List<String> occurrenceLimits() {
    double[] exposures = plain.lines().stream().mapToDouble(LineFigures::exposure).toArray();
    List<LimitFigures> measured =
        task(withRegions(region -> "")).evaluate(lines -> exposures).mix().limits();
    return withRegions(region -> ", max: " + TIGHTENING * measured.get(region + 1).cvar());
  }

  /** The plain optimum's VaR is the limit, in place of its CVaR. */
  List<String> valueAtRisk() {
    return List.of(
        "limits.capital.measure=var", "limits.capital.max=" + plain.limits().get(0).valueAtRisk());
  }

  List<String> steps() {
    return List.of("bounds={step: 0.005, min_line: 0.025}", "solver.mip_gap=1e-4");
  }

  /** Half as many contracts as the plain optimum writes. */
  List<String> count() {
    long written = plain.lines().stream().filter(line -> line.exposure() > 0).count();
    return List.of(
        "constraints=[{name: panel, count: all, max: " + written / 2 + "}]", "solver.mip_gap=1e-3");
  }

  /** A fifth of everything is in force, and a tenth of the contracts may change. */
  List<String> changes() {
    try {
      List<String> rows = Files.readAllLines(file.resolveSibling("terms.csv"));
      Stream<String> inForce = rows.stream().skip(1).map(row -> row + ",0.2");
      Path terms = file.resolveSibling("terms-in-force.csv");
      Files.write(terms, Stream.concat(Stream.of(rows.get(0) + ",current"), inForce).toList());
      return List.of(
          "lines=" + terms,
          "turnover={max_changes: " + CONTRACTS / 10 + "}",
          "solver.mip_gap=1e-3");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<String> withRegions(IntFunction<String> max) {
    List<String> limits = new ArrayList<>();
    limits.add("{name: capital, alpha: 0.99, max: " + plain.limits().get(0).max() + "}");
    for (int region = 0; region < 10; region++) {
      limits.add(
          "{name: region%s, alpha: 0.99, basis: occurrence, events: {where: {zone: z%s, peril: [%s]}}%s}"
              .formatted(
                  region,
                  region / 2 + 1,
                  region % 2 == 0 ? "wind, flood" : "quake, fire",
                  max.apply(region)));
    }
    return List.of(
        "scenarios.long.event=[event]",
        limits.stream().collect(Collectors.joining(", ", "limits=[", "]")));
  }

  private Task task(List<String> settings) {
    Storage files = Storage.withoutSession();
    return new Task(
        new LocalEngine(files), Problem.read(file.toString(), files, settings), Progress.NONE);
  }

  private Timed timed(List<String> settings) {
    System.gc();
    long started = System.nanoTime();
    Result result = task(settings).solve();
    return new Timed(result, (System.nanoTime() - started) / 1e9);
  }

  private static String describe(Result result) {
    Mix mix = result.mix();
    if (mix == null) {
      return Speed.ending(result);
    }
    List<Boolean> binding =
        new ArrayList<>(mix.limits().stream().map(LimitFigures::binding).toList());
    Stream.concat(mix.constraints().stream(), Stream.ofNullable(mix.changes()))
        .map(ConstraintFigures::binding)
        .forEach(binding::add);
    return "%s, gap %s, %d of %d limits and counts bind"
        .formatted(
            Speed.ending(result),
            mix.objective().gap(),
            binding.stream().filter(binds -> binds).count(),
            binding.size());
  }
}
