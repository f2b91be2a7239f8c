package io.tailbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class NamedCallTest {
  private static final Duration PAUSE = Duration.ofMillis(200);

  @Test
  void anInterruptThatOvertakesItsCallStopsItAndNoOther() throws Exception {
    assertThat(NamedCall.interrupt("early", PAUSE)).isTrue();

    assertThat(NamedCall.run("other", () -> 1)).isEqualTo(1);
    assertThatThrownBy(() -> NamedCall.run("early", () -> 1))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  @Timeout(600)
  void aSwallowedInterruptIsRepeatedAndDoesNotOutliveTheCall() throws Exception {
    CountDownLatch begun = new CountDownLatch(1);
    FutureTask<Boolean> leftInterrupted =
        new FutureTask<>(
            () -> {
              NamedCall.run(
                  "deaf",
                  () -> {
                    begun.countDown();
                    swallowAnInterrupt();
                    while (!Thread.currentThread().isInterrupted()) {
                      Thread.yield();
                    }
                    return true;
                  });
              return Thread.currentThread().isInterrupted();
            });
    new Thread(leftInterrupted).start();
    begun.await();

    NamedCall.interrupt("deaf", PAUSE);

    assertThat(leftInterrupted.get()).isFalse();
  }

  private static void swallowAnInterrupt() {
    while (!Thread.interrupted()) {
      Thread.yield();
    }
  }
}
