package io.tailbound.parquet;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Words a failure to read for the user: the file, the cause and the way out. */
final class ReadErrors {
  private ReadErrors() {}

  /** The error for an open file. One that has changed or gone looks corrupt, so that is asked. */
  static RuntimeException of(ParquetInput input, IOException cause) {
    try {
      return input.hasChanged() ? changed(input) : of(input.name(), cause);
    } catch (IOException gone) {
      return of(input.name(), isMissing(gone) ? gone : cause);
    }
  }

  static RuntimeException of(String file, IOException cause) {
    if (cause instanceof ClosedChannelException || cause instanceof InterruptedIOException) {
      // The run was stopped or the network is slow, which is no fault of the file.
      return new UncheckedIOException(Credentials.hide(file) + ": reading was interrupted", cause);
    }
    return new InputException(file + ": " + explain(cause), cause);
  }

  static void requireUnchanged(ParquetInput input) {
    try {
      if (input.hasChanged()) {
        throw changed(input);
      }
    } catch (IOException e) {
      throw of(input.name(), e);
    }
  }

  static InputException changed(ParquetInput input) {
    return new InputException(
        input.name() + ": the file has changed. Leave the table unchanged during a run.");
  }

  /** Refuses sound Parquet that uses a feature which this package lacks. */
  static InputException unsupported(ParquetInput input, String feature) {
    return new InputException(
        "%s: the file uses %s, which tailbound cannot read. Write it again without."
            .formatted(input.name(), feature));
  }

  private static String explain(IOException cause) {
    if (isMissing(cause)) {
      return "the file does not exist. Leave the table unchanged during a run.";
    }
    if (cause instanceof FormatException || cause instanceof EOFException) {
      return "the file is cut short, corrupt or not Parquet (%s). Write it again, or move it away."
          .formatted(cause.getMessage());
    }
    String reason =
        cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return "the file cannot be read (%s).".formatted(reason);
  }

  private static boolean isMissing(IOException cause) {
    return cause instanceof NoSuchFileException || cause instanceof FileNotFoundException;
  }
}
