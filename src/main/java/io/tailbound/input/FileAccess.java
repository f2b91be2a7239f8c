package io.tailbound.input;

/** Reads the small files that a problem, model or study names. */
public interface FileAccess {
  /**
   * Reads a whole file.
   *
   * @throws InputException if it is missing, unreadable or longer than maxBytes
   */
  byte[] read(String location, int maxBytes);

  /** The location of a path that is written in the given file, and may be relative to it. */
  String resolve(String file, String path);
}
