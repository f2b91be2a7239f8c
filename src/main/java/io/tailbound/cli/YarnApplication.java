package io.tailbound.cli;

import io.tailbound.storage.Storage;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** The YARN application whose master this driver is, in cluster deploy mode. */
final class YarnApplication {
  /** By default YARN's client waits a quarter of an hour for a resource manager. */
  private static final int PATIENCE_MILLISECONDS = 10_000;

  private YarnApplication() {}

  /**
   * Tells YARN that the application has failed for good. Spark says so only on the last attempt, so
   * that YARN would otherwise run the same input again.
   */
  static void failForGood(String message) {
    Configuration settings =
        new YarnConfiguration(Storage.withoutSession().hadoopConfiguration().orElseThrow());
    settings.setInt(YarnConfiguration.RESOURCEMANAGER_CONNECT_MAX_WAIT_MS, PATIENCE_MILLISECONDS);
    try (AMRMClient<?> manager = AMRMClient.createAMRMClient()) {
      manager.init(settings);
      manager.start();
      // The client registers first, if the run ended before Spark had done so.
      manager.unregisterApplicationMaster(FinalApplicationStatus.FAILED, message, "");
    } catch (IOException | YarnException | RuntimeException ignored) {
      // The run still fails, and at worst is attempted again.
    }
  }
}
