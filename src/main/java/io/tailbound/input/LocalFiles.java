package io.tailbound.input;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The files of this machine, by path or {@code file:} URI. */
public final class LocalFiles implements FileAccess {
  /** A scheme has at least two letters here, since a single letter is a Windows drive. */
  private static final Pattern URI_START = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/");

  @Override
  public byte[] read(String location, int maxBytes) {
    Path path = path(location);
    if (Files.isDirectory(path)) {
      throw new InputException(location + " is a folder. Name a file.");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new InputException(
            "%s is larger than %s MB, the most that is read of such a file."
                .formatted(location, Numbers.show(maxBytes / (double) (1 << 20))));
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new InputException(location + " does not exist. Check the path.", e);
    } catch (AccessDeniedException e) {
      throw new InputException(location + " may not be read. Check its permissions.", e);
    } catch (IOException e) {
      throw new InputException(location + " cannot be read: " + e.getMessage(), e);
    }
  }

  @Override
  public String resolve(String file, String path) {
    if (isUri(path)) {
      return path;
    }
    return path(file).resolveSibling(path(path)).toString();
  }

  private static boolean isUri(String location) {
    return URI_START.matcher(location).lookingAt();
  }

  private static Path path(String location) {
    if (isUri(location) && !location.startsWith("file:")) {
      throw new InputException(location + " is not a local file. Read it through a Spark session.");
    }
    try {
      return isUri(location)
          ? Path.of(URI.create(location.replace(" ", "%20")))
          : Path.of(location);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          Names.quote(location)
              + " is not a valid path here. If it has accents, run under a UTF-8 locale.",
          e);
    }
  }
}
