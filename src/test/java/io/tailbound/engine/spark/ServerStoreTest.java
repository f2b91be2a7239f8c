package io.tailbound.engine.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerStoreTest {
  @TempDir private Path folder;

  @Test
  void sparksOwnReaderSeesFilesForAConnectClient() throws IOException {
    Files.createDirectories(folder.resolve("t/k=1"));
    Files.writeString(folder.resolve("t/k=1/part.csv"), "1");
    Files.writeString(folder.resolve("t/p [1].yaml"), "text");
    Store server = new ServerStore(TestSpark.session());

    assertThat(server.open(folder + "/t/p [1].yaml")).hasContent("text");
    assertThat(server.find(folder + "/t/p [1].yaml").map(FileEntry::bytes)).contains(4L);
    assertThat(server.find(folder + "/t/k=1").map(FileEntry::folder)).contains(true);
    assertThat(server.find(folder + "/absent")).isEmpty();
    assertThat(server.list(folder + "/t"))
        .extracting(FileEntry::name)
        .containsExactlyInAnyOrder("k=1", "p [1].yaml");
  }
}
