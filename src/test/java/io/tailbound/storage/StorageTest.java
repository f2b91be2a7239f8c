package io.tailbound.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.engine.spark.Jobs;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest {
  private final SparkSession spark = TestSpark.session().newSession();
  private final Storage files = Sessions.storage(spark);

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "file:", "file://", "viewfs"})
  void filesAreWrittenReplacedListedAndDeleted(String scheme) {
    String root = (scheme.equals("viewfs") ? mount() : scheme + folder) + "/a b";

    files.write(root + "/x.txt", "old".getBytes(UTF_8));
    files.write(root + "/x.txt", "new".getBytes(UTF_8));
    files.write(root + "/y.csv", new byte[0]);

    assertThat(files.read(root + "/x.txt", 3)).asString(UTF_8).isEqualTo("new");
    assertThat(files.list(root)).extracting(FileEntry::name).containsExactly("x.txt", "y.csv");
    assertThat(files.glob(root + "/*.txt")).extracting(FileEntry::bytes).containsExactly(3L);
    assertThat(folder.resolve("a b/x.txt")).hasContent("new");
    files.delete(root);
    assertThat(files.exists(root)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"/*/*.txt, 2", "/*/x.txt, 1", "/*/*/*.txt, 1", "/a*/*/, 2", "'/{a*,b}/*.txt', 2"})
  void aRemoteGlobOverSeveralFoldersMatchesWhatHadoopDoes(String pattern, int matches) {
    String remote = mount();
    for (String name : List.of("a [1]/x.txt", "a [1]/c/z.txt", "b/y.txt", "top.txt")) {
      files.write(folder + "/" + name, new byte[1]);
    }

    assertThat(files.glob(remote + pattern).stream().map(FileEntry::name))
        .hasSize(matches)
        .isEqualTo(files.glob(folder + pattern).stream().map(FileEntry::name).toList());
  }

  @Test
  void resultsAndTablesAreReplacedOnAHadoopFileSystem() {
    String root = mount();
    OutputFolder out = OutputFolder.open(files, root + "/out");

    out.publish(Map.of("result.json", "1"));
    out.publish(Map.of("result.json", "2"));
    Jobs.write(spark.range(9).toDF(), ParquetFolder.open(files, root + "/table", false));
    Jobs.write(spark.range(4).toDF(), ParquetFolder.open(files, root + "/table", true));

    assertThat(files.list(root + "/out"))
        .extracting(FileEntry::name)
        .containsExactly("result.json");
    assertThat(folder.resolve("out/result.json")).hasContent("2");
    assertThat(spark.read().parquet(root + "/table").count()).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({
    "conf/p.yaml, ../data/*.parquet, conf/../data/*.parquet",
    "p.yaml, ./data/, data/",
    "s3a://bucket/a/p.yaml, terms.csv, s3a://bucket/a/terms.csv",
    "s3a://bucket/a/p.yaml, /data, /data",
    "conf/p.yaml, hdfs://name/data, hdfs://name/data"
  })
  void aPathIsRelativeToItsFile(String file, String path, String expected) {
    assertThat(files.resolve(file, path)).isEqualTo(expected);
  }

  @Test
  void aProblemOnTheDriversDiskIsFoundWhereTheDefaultFileSystemIsAnother() throws IOException {
    spark.conf().set("fs.defaultFS", mount());
    String problem = Files.writeString(folder.resolve("p.yaml"), "x").toString();

    assertThat(files.read(problem, 9)).asString(UTF_8).isEqualTo("x");
    assertThat(files.resolve(problem, "t.csv")).isEqualTo("file:" + folder.resolve("t.csv"));
  }

  @Test
  void whatCannotBeReadIsRefusedWithItsCause() throws IOException {
    Path file = Files.writeString(folder.resolve("long"), "12345");

    assertThatThrownBy(() -> files.read(file.toString(), 4)).hasMessageContaining("4 bytes");
    assertThatThrownBy(() -> files.read(file + "er", 4)).hasMessageContaining("does not exist");
    assertThatThrownBy(() -> files.read(folder.toString(), 4)).hasMessageContaining("a folder");
    assertThatThrownBy(() -> files.read("nofs://key:hush@bucket/p.yaml", 4))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("bucket/p.yaml", "no connector")
        .hasMessageNotContaining("hush")
        .hasNoCause();
  }

  /** The folder under a URI that only Hadoop can open, by a setting of the session. */
  private String mount() {
    String name = "t" + UUID.randomUUID();
    spark.conf().set("fs.viewfs.mounttable." + name + ".link./data", "file:" + folder);
    return "viewfs://" + name + "/data";
  }
}
