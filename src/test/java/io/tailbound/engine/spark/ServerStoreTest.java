package io.tailbound.engine.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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

  @Test
  void aTaskShowsTheMarkersAndEmptyFilesThatTheReaderHides() throws IOException {
    Files.createDirectory(folder.resolve("_temporary"));
    Files.writeString(folder.resolve("_committed_1"), "{}");
    Files.writeString(folder.resolve("empty.csv"), "");
    Store server = new ServerStore(TestSpark.session());

    assertThat(server.list(folder.toString()))
        .extracting(FileEntry::name)
        .containsExactly("_committed_1", "_temporary", "empty.csv");
    assertThat(server.glob(folder + "/*.csv")).extracting(FileEntry::bytes).containsExactly(0L);
    assertThat(server.open(folder + "/_committed_1")).hasContent("{}");
  }

  @Test
  void whereTasksSeeNoFilesTheMarkersAreAskedForByName() throws IOException {
    Files.writeString(folder.resolve("part-0-tid-1-x.csv"), "1");
    ServerStore server = new ServerStore(TestSpark.session());
    assertThat(server.listByReader(folder.toString())).hasSize(1);

    Files.createDirectory(folder.resolve("_temporary"));
    assertThat(server.listByReader(folder.toString()))
        .extracting(FileEntry::name)
        .contains("_temporary");

    Files.writeString(folder.resolve("_started_1"), "");
    assertThatThrownBy(() -> server.listByReader(folder.toString()))
        .hasMessageContaining("which parts are committed");
  }
}
