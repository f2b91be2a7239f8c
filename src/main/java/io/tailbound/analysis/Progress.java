package io.tailbound.analysis;

import io.tailbound.solver.Watcher;

/** Hears of each pass over the whole table, on the thread that solves. */
public interface Progress extends Watcher {
  Progress NONE = new Progress() {};
}
