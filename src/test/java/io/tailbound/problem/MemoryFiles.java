package io.tailbound.problem;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import java.util.Map;

/** Files by name, all in one folder. */
record MemoryFiles(Map<String, String> texts) implements FileAccess {
  @Override
  public byte[] read(String location, int maxBytes) {
    String text = texts.get(location);
    if (text == null) {
      throw new InputException(location + " does not exist.");
    }
    return text.getBytes(UTF_8);
  }

  @Override
  public String resolve(String file, String path) {
    return path;
  }
}
