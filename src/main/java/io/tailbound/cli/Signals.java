package io.tailbound.cli;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Hears of Ctrl-C and of a scheduler's request to end, before the JVM begins to shut down. A
 * shutdown hook would race with those of Spark and Hadoop, and would not learn the exit code.
 */
final class Signals {
  private static final Map<String, Integer> NUMBERS = Map.of("HUP", 1, "INT", 2, "TERM", 15);

  private Signals() {}

  /** The handler gets the signal's number, on a thread of its own, and must end the JVM. */
  static void handle(IntConsumer handler) {
    NUMBERS.forEach((name, number) -> handle(name, () -> handler.accept(number)));
  }

  /** Calls sun.misc.Signal by reflection, since the JDK supports it but javac warns of it. */
  private static void handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              handler.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, arguments) ->
                  method.getDeclaringClass() == Object.class
                      ? method.invoke(action, arguments)
                      : Runnable.class.getMethod("run").invoke(action));
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
    } catch (ReflectiveOperationException ignored) {
      // The system lacks or reserves this signal. The shutdown hook still records the ending.
    }
  }
}
