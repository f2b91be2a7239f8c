package io.tailbound.cli;

import java.util.logging.LogManager;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.spark.SparkContext$;

/** Spark's own log: silent, or on standard error, where {@link Console} hides credentials. */
final class SparkLog {
  private static final String APPENDER = "stderr";
  private static final String PATTERN = "%d{HH:mm:ss.SSS} %p %c{1}: %m%n%ex";

  private SparkLog() {}

  /** Replaces Log4j's configuration, unless the user names one with a JVM flag. */
  static void configure(boolean verbose) {
    if (System.getProperty("log4j2.configurationFile") != null
        || System.getProperty("log4j.configurationFile") != null) {
      return;
    }
    if (!verbose) {
      LogManager.getLogManager().reset(); // The BLAS logs its search for a native library here.
    }
    // Under spark-submit, Spark 4 loads its own configuration when it first logs, which would
    // replace ours. This call makes it do so now, silently, before ours is set.
    SparkContext$.MODULE$.initializeLogIfNecessary(false, true);
    ConfigurationBuilder<?> log = ConfigurationBuilderFactory.newConfigurationBuilder();
    log.add(
        log.newAppender(APPENDER, "Console")
            .addAttribute("target", "SYSTEM_ERR")
            .addAttribute("follow", true)
            .add(log.newLayout("PatternLayout").addAttribute("pattern", PATTERN)));
    log.add(log.newRootLogger(verbose ? Level.INFO : Level.OFF).add(log.newAppenderRef(APPENDER)));
    Configurator.reconfigure(log.build(false));
  }
}
