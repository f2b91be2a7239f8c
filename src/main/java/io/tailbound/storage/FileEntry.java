package io.tailbound.storage;

import java.io.Serializable;

/** A file or folder, with its size and its time of last change in milliseconds since 1970. */
public record FileEntry(String location, boolean folder, long bytes, long modified)
    implements Serializable {
  public String name() {
    String path = location.replaceFirst("/+$", "");
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
