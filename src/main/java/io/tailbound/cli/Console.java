package io.tailbound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.input.Credentials;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output for results, and standard error for all else. Both are UTF-8 in any locale. */
final class Console {
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintStream out;
  private final PrintStream err;
  private final boolean terminal;
  private boolean showsStatus;

  Console(OutputStream out, OutputStream err, boolean terminal) {
    this.out = new PrintStream(out, true, UTF_8);
    this.err = new PrintStream(err, true, UTF_8);
    this.terminal = terminal;
  }

  /** A console that leaves System.out and System.err as they are, for a JVM that is not ours. */
  static Console shared() {
    return new Console(System.out, System.err, false);
  }

  /** Whatever libraries print from now on goes to standard error, less any credentials. */
  static Console takeOver() {
    Console console = new Console(System.out, System.err, errorsGoToTerminal());
    PrintStream others = new PrintStream(console.new Lines(), true, UTF_8);
    System.setOut(others);
    System.setErr(others);
    return console;
  }

  private static boolean errorsGoToTerminal() {
    if (System.getenv().getOrDefault("TERM", "dumb").equals("dumb")) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      // Only Linux has /proc. Elsewhere the launcher finds out, and sets this property.
      return Boolean.getBoolean("tailbound.terminal");
    }
  }

  /** Whether standard error is a terminal. */
  boolean isTerminal() {
    return terminal;
  }

  synchronized void print(String result) {
    clearStatus();
    out.print(result);
  }

  synchronized void say(String line) {
    clearStatus();
    err.println(Credentials.hide(line));
  }

  void trace(Throwable failure) {
    StringWriter text = new StringWriter();
    failure.printStackTrace(new PrintWriter(text));
    text.toString().lines().forEach(this::say);
  }

  /** Shows a line that whatever comes next replaces. */
  synchronized void status(String line) {
    err.print(ERASE_LINE + line);
    showsStatus = true;
  }

  synchronized void clearStatus() {
    if (showsStatus) {
      err.print(ERASE_LINE);
      showsStatus = false;
    }
  }

  /** Passes on whole lines, since a secret may be split between two writes. */
  private final class Lines extends OutputStream {
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    @Override
    public void write(int character) {
      if (character == '\n') {
        say(line.toString(UTF_8));
        line.reset();
      } else {
        line.write(character);
      }
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      for (int at = from; at < from + length; at++) {
        write(bytes[at]);
      }
    }
  }
}
