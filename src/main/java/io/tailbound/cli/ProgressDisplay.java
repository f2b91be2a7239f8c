package io.tailbound.cli;

import io.tailbound.analysis.Progress;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A bar on a terminal, and one plain line for each scan or step of a search elsewhere. */
final class ProgressDisplay implements Progress {
  private static final int REDRAW_MILLIS = 200;
  private static final int BAR_WIDTH = 24;
  private static final int PULSE_WIDTH = 4;
  private static final double SEARCH_LINE_SECONDS = 1;
  private static final MathContext DIGITS = new MathContext(9);

  private final Console console;
  private final DoubleSupplier shareDone;
  private long started = System.nanoTime();
  private @Nullable Timer timer;
  private boolean closed;
  private String stage = "";
  private String gapSoFar = "";
  private String bestSoFar = "";
  private double nextSearchLine;
  private int frame;

  /** The supplier gives the share of the running tasks that are done, or NaN. */
  ProgressDisplay(Console console, DoubleSupplier shareDone) {
    this.console = console;
    this.shareDone = shareDone;
  }

  /** Names what the bar stands for from now on. */
  synchronized void stage(String name) {
    stage = name;
    if (!console.isTerminal() || closed) {
      return;
    }
    draw();
    if (timer == null) {
      timer = new Timer("tailbound-progress", true);
      timer.schedule(new Redraw(), REDRAW_MILLIS, REDRAW_MILLIS);
    }
  }

  /** Counts from now, to agree with a result's seconds, which leave out Spark's start. */
  synchronized void restartClock() {
    started = System.nanoTime();
  }

  /** Shows a line that stays. */
  synchronized void note(String line) {
    if (!closed) {
      console.say(line);
    }
  }

  @Override
  public void scanStarted(int scan) {
    stage("Scan " + scan);
  }

  @Override
  public synchronized void scanFinished(
      int scan, long scenarios, double objective, double lowerBound, double gap, double breach) {
    if (console.isTerminal()) {
      gapSoFar = Double.isFinite(gap) ? format(", gap %.1e", gap) : "";
      return;
    }
    List<String> parts = new ArrayList<>(List.of(format("%,d scenarios", scenarios)));
    if (Double.isFinite(objective)) {
      parts.add("objective " + amount(objective));
    }
    if (Double.isFinite(lowerBound)) {
      parts.add("lower bound " + amount(lowerBound));
    }
    if (Double.isFinite(gap)) {
      parts.add(format("gap %.1e", gap));
    }
    if (Double.isFinite(breach)) {
      parts.add(format("breach %.1e", breach));
    }
    note(format("scan %d: %s, %.1f s", scan, String.join(", ", parts), seconds()));
  }

  /** A search may improve thousands of times, so a log gets at most one line in each interval. */
  @Override
  public synchronized void searched(double value, double lowerBound, double gap) {
    List<String> parts = new ArrayList<>();
    parts.add(Double.isFinite(value) ? "best " + amount(value) : "no mix yet");
    if (Double.isFinite(lowerBound) && !console.isTerminal()) {
      parts.add("lower bound " + amount(lowerBound));
    }
    if (Double.isFinite(gap)) {
      parts.add(format("gap %.1e", gap));
    }
    if (console.isTerminal()) {
      bestSoFar = ", " + String.join(", ", parts);
      stage("Search");
    } else if (seconds() >= nextSearchLine) {
      nextSearchLine = seconds() + SEARCH_LINE_SECONDS;
      note(format("search: %s, %.1f s", String.join(", ", parts), seconds()));
    }
  }

  synchronized void close() {
    closed = true;
    if (timer != null) {
      timer.cancel();
    }
    console.clearStatus();
  }

  private synchronized void draw() {
    if (!closed) {
      console.status(
          format(
              "%s [%s] %.0f s%s",
              stage, bar(), seconds(), bestSoFar.isEmpty() ? gapSoFar : bestSoFar));
    }
  }

  /** It fills as tasks finish, and pulses while the driver works. */
  private String bar() {
    double share = shareDone.getAsDouble();
    int from = Double.isNaN(share) ? frame++ % (BAR_WIDTH - PULSE_WIDTH + 1) : 0;
    int length = Double.isNaN(share) ? PULSE_WIDTH : (int) (Math.min(1, share) * BAR_WIDTH);
    return " ".repeat(from) + "=".repeat(length) + " ".repeat(BAR_WIDTH - from - length);
  }

  private double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  private static String amount(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).toString();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  private final class Redraw extends TimerTask {
    @Override
    public void run() {
      draw();
    }
  }
}
