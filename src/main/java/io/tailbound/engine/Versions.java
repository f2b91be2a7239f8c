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
  private static final String TAILBOUND = "0.2.0";

  private static final Pattern MAJOR_MINOR = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");

  /** Their Hadoop calls Subject.getSubject, which throws from Java 23 on. */
  private static final Pattern OLDER_SPARKS = Pattern.compile("3\\.|4\\.[01]\\.");

  private static final int LAST_JAVA_OF_OLDER_SPARKS = 22;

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

  /** Refuses to start a Spark on a Java that has dropped what its Hadoop needs. */
  public static void checkJava(String sparkVersion, int java) {
    if (java > LAST_JAVA_OF_OLDER_SPARKS && OLDER_SPARKS.matcher(sparkVersion).lookingAt()) {
      throw new InputException(
          ("This run needs Spark, and Spark %s cannot run on Java %s. Use Java 17 or 21, by"
                  + " JAVA_HOME, or Spark 4.2 or later. The local engine runs on any Java from 17.")
              .formatted(sparkVersion, java));
    }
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
