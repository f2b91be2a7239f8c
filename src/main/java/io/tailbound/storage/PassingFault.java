package io.tailbound.storage;

import io.tailbound.input.Credentials;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/**
 * A store that timed out, throttled or failed on every try. The input is not to blame, and a later
 * run may succeed. It has no cause, since a connector's own message may hold credentials.
 */
public final class PassingFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The pauses between tries. They are few, since most connectors have already retried. */
  private static final List<Duration> PAUSES =
      List.of(Duration.ofSeconds(1), Duration.ofSeconds(3));

  private final String detail;

  private PassingFault(String verb, String location, String detail) {
    super(
        "Cannot %s %s: %s. This may pass: run again later, and if it lasts, check the storage."
            .formatted(verb, Credentials.hide(location), detail));
    this.detail = detail;
  }

  /**
   * Does work that is safe to repeat, and again after a pause if it meets a fault that may pass.
   * Work inside it that has used up its own tries is not repeated.
   *
   * @param verb read or write
   */
  public static <T> T retrying(String verb, String location, Supplier<T> work) {
    for (int tries = 0; ; tries++) {
      try {
        return work.get();
      } catch (PassingFault spent) {
        throw spent;
      } catch (Exception e) { // Scala throws checked exceptions without declaring them
        if (!StorageFaults.mayPass(e)) {
          throw e;
        }
        if (tries == PAUSES.size()) {
          throw of(verb, location, e);
        }
        pause(PAUSES.get(tries));
      }
    }
  }

  static PassingFault of(String verb, String location, Throwable failure) {
    String detail =
        failure instanceof PassingFault inner ? inner.detail : StorageFaults.detail(failure);
    return new PassingFault(verb, location, detail);
  }

  static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The run was interrupted.");
    }
  }
}
