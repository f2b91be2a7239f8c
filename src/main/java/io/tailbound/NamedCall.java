package io.tailbound;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call that another thread can interrupt by its name, even before it has begun. */
final class NamedCall {
  /** A call has this many pauses in which to cancel its jobs and delete its scratch files. */
  private static final int PAUSES = 6;

  private static final Map<String, NamedCall> CALLS = new ConcurrentHashMap<>();

  private final CountDownLatch ended = new CountDownLatch(1);
  private @Nullable Thread thread;
  private boolean interrupted;

  private NamedCall() {}

  /** Runs the work on this thread, and leaves no interrupt behind for the thread's next work. */
  static <T> T run(String name, Supplier<T> work) {
    NamedCall call = named(name);
    try {
      call.begin();
      return work.get();
    } finally {
      CALLS.remove(name);
      call.end();
    }
  }

  /**
   * Interrupts the call, and again after each pause, since a library may swallow an interrupt.
   *
   * @return whether the call has ended, or will never begin
   */
  static boolean interrupt(String name, Duration pause) throws InterruptedException {
    NamedCall call = named(name);
    for (int i = 0; i < PAUSES; i++) {
      if (!call.interruptIfRunning() || call.ended.await(pause.toMillis(), TimeUnit.MILLISECONDS)) {
        return true;
      }
    }
    return false;
  }

  private static NamedCall named(String name) {
    return CALLS.computeIfAbsent(name, absent -> new NamedCall());
  }

  private synchronized void begin() {
    if (interrupted) {
      throw new CancellationException("The run was interrupted.");
    }
    thread = Thread.currentThread();
  }

  private synchronized boolean interruptIfRunning() {
    interrupted = true;
    if (thread == null) {
      return false;
    }
    thread.interrupt();
    return true;
  }

  private synchronized void end() {
    thread = null;
    if (interrupted) {
      Thread.interrupted();
    }
    ended.countDown();
  }
}
