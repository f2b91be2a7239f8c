package io.tailbound.storage;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SentFilesTest {
  @TempDir Path home;
  @TempDir Path sent;

  @ParameterizedTest
  @ValueSource(strings = {"spark.files", "spark.yarn.dist.files"})
  void anOldFileOnTheClusterDoesNotStandInForTheOneThatWasSent(String setting) {
    Configuration settings = new Configuration();
    settings.set("fs.defaultFS", "viewfs://cluster/");
    settings.set("fs.viewfs.impl.disable.cache", "true");
    settings.set("fs.viewfs.mounttable.cluster.link./home", home.toUri().toString());
    settings.set("fs.viewfs.mounttable.cluster.homedir", "/home");
    Path old = home.resolve(System.getProperty("user.name")).resolve("problem.yaml");
    Storage files = Storage.ofDriver(() -> settings, sent::toString);
    System.setProperty(setting, write(sent.resolve("problem.yaml"), "new").toUri().toString());
    try {
      assertThat(files.read("problem.yaml", 9)).asString(UTF_8).isEqualTo("new");

      write(old, "old");
      refused(() -> files.read("problem.yaml", 9), "--files", "viewfs://cluster/home");

      write(old, "new");
      assertThat(files.read("problem.yaml", 9)).asString(UTF_8).isEqualTo("new");
    } finally {
      System.clearProperty(setting);
    }
  }
}
