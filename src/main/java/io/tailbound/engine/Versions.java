package io.tailbound.engine;

import io.tailbound.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Which tailbound this is, and which Sparks it runs on. */
public final class Versions {
  /** It is not read from the manifest, which a caller's fat jar loses. A test checks pom.xml. */
  private static final String TAILBOUND = "0.1.0";

  private static final Pattern MAJOR_MINOR = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");

  private Versions() {}

  public static String tailbound() {
    return TAILBOUND;
  }

  /** Reads the version from where Spark does, since asking Spark would load the Scala library. */
  public static String sparkOnClasspath() {
    Properties build = new Properties();
    try (InputStream in = Versions.class.getResourceAsStream("/spark-version-info.properties")) {
      if (in != null) {
        build.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return build.getProperty("version", "unknown");
  }

  /** Returns the given Spark version, or refuses it. A vendor's unreadable one is let through. */
  public static String checkSpark(String version) {
    Matcher numbers = MAJOR_MINOR.matcher(version);
    if (numbers.lookingAt()) {
      int major = Integer.parseInt(numbers.group(1));
      int minor = Integer.parseInt(numbers.group(2));
      if (major != 4 && !(major == 3 && minor >= 5)) {
        throw new InputException(
            ("tailbound %s runs on Spark 3.5 and 4.x, but this is Spark %s. Submit it to one of"
                    + " those, or use jobs/tailbound, which brings its own Spark.")
                .formatted(TAILBOUND, version));
      }
    }
    return version;
  }
}
