package io.tailbound.engine;

import java.io.Serializable;

/** Numbered tasks for an engine. They may be sent to executors, and may run more than once. */
public interface Work<T extends Serializable> extends Serializable {
  T run(int task);
}
