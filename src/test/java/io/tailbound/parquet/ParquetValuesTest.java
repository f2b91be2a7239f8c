package io.tailbound.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tailbound.parquet.ParquetColumn.Kind;
import io.tailbound.parquet.RandomParquet.Encodings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the cursors with parquet-java, value for value. */
class ParquetValuesTest {
  private static final Path PUBLIC_FILES =
      Path.of("../shared/public-data/parquet").toAbsolutePath();

  @TempDir Path folder;

  static List<Arguments> everyWayToWrite() {
    List<Arguments> ways = new ArrayList<>();
    int seed = 0;
    for (CompressionCodecName codec : RandomParquet.CODECS) {
      for (WriterVersion version : WriterVersion.values()) {
        for (Encodings encodings : Encodings.values()) {
          ways.add(
              Arguments.of(new RandomParquet(codec, version, encodings, seed % 3 > 0), seed++));
        }
      }
      // The seed sets the share of nulls, so this pairs each encoding with each share.
      seed++;
    }
    return ways;
  }

  @ParameterizedTest
  @MethodSource("everyWayToWrite")
  void everyTypeGivesTheLibrarysValues(RandomParquet way, int seed) throws IOException {
    assertSameValues(way.write(file(), RandomParquet.EVERY_TYPE, seed, 70, 300, 1, 45), seed);
  }

  @ParameterizedTest
  @EnumSource
  void pagesMayBeLongerThanAStep(Encodings encodings) throws IOException {
    RandomParquet way =
        new RandomParquet(CompressionCodecName.LZ4, WriterVersion.PARQUET_1_0, encodings, true);
    int seed = encodings.ordinal() + 1;
    int pageRows = ReadBuffers.STEP + 500;
    assertSameValues(way.write(file(), RandomParquet.EVERY_TYPE, seed, pageRows, 6000), seed);
  }

  @Test
  void theRandomFilesHaveEveryEncoding() throws IOException {
    Set<Encoding> seen = EnumSet.noneOf(Encoding.class);
    boolean dictionaryFilled = false;
    for (WriterVersion version : WriterVersion.values()) {
      for (Encodings encodings : Encodings.values()) {
        new RandomParquet(CompressionCodecName.SNAPPY, version, encodings, true)
            .write(file(), RandomParquet.EVERY_TYPE, 0, 70, 300);
        try (ParquetFileReader reader = LibraryValues.open(file())) {
          for (var chunk : reader.getRowGroups().get(0).getColumns()) {
            seen.addAll(chunk.getEncodings());
            dictionaryFilled |=
                chunk.getEncodingStats().hasDictionaryEncodedPages()
                    && chunk.getEncodingStats().hasNonDictionaryEncodedPages();
          }
        }
      }
    }
    assertThat(seen).containsExactlyInAnyOrder(Encoding.values());
    assertThat(dictionaryFilled).isTrue();
  }

  @Test
  void theFooterGivesColumnsRowGroupsAndMetadata() throws IOException {
    RandomParquet.plain(CompressionCodecName.SNAPPY)
        .write(file(), RandomParquet.EVERY_TYPE, 1, 70, 30, 12);
    try (LocalInput input = LocalInput.open(file());
        ParquetFileReader library = LibraryValues.open(file())) {
      ParquetFooter footer = ParquetFooter.read(input);
      assertThat(footer.rows()).isEqualTo(42);
      assertThat(footer.metadata()).isEqualTo(library.getFileMetaData().getKeyValueMetaData());
      var second = library.getRowGroups().get(1);
      assertThat(footer.rowGroups().get(1))
          .isEqualTo(
              new RowGroupExtent(30, 12, second.getStartingPos(), second.getCompressedSize()));
      assertThat(footer.columns())
          .filteredOn(column -> column.kind() == Kind.OTHER)
          .extracting(ParquetColumn::name)
          .containsExactly("time", "struct", "structs");
      assertThat(footer.columns())
          .extracting(column -> column.kind() + " " + column)
          .contains(
              "FLOATING double: double",
              "INTEGER int64: int64",
              "INTEGER uint16: integer(16,false)",
              "DECIMAL decimal5: decimal(11,3)",
              "BOOLEAN boolean: boolean",
              "DATE date: date",
              "TIMESTAMP nanos: timestamp(nanos,true)",
              "TIMESTAMP int96: int96",
              "TEXT text: string",
              "BINARY bytes: binary",
              "OTHER time: time(millis,true)",
              "OTHER struct: double, int32",
              "VECTOR floats: array of float",
              "VECTOR mllib: integer(8,true), int32, array of int32, array of double");
    }
  }

  @Test
  void otherWritersFilesGiveTheLibrarysValues() throws IOException {
    assumeTrue(Files.isDirectory(PUBLIC_FILES), PUBLIC_FILES + " is absent");
    List<Path> files;
    try (Stream<Path> all = Files.list(PUBLIC_FILES)) {
      files = all.filter(file -> file.toString().endsWith(".parquet")).sorted().toList();
    }
    assertThat(files).isNotEmpty();
    for (Path file : files) {
      if (file.getFileName().toString().startsWith("float16")) {
        assertThat(CursorValues.read(file)).isEmpty();
      } else {
        assertSameValues(file, 1);
      }
    }
  }

  private static void assertSameValues(Path file, long seed) throws IOException {
    Map<String, List<Object>> whole = CursorValues.read(file);
    assertThat(whole).as("%s", file).isNotEmpty();
    Map<String, List<Object>> expected = LibraryValues.read(file, whole.keySet());
    Map<String, List<Object>> parts;
    try (LocalInput input = LocalInput.open(file)) {
      parts = CursorValues.read(new RemoteInput(input, 300), new Random(seed), 0.5);
    }
    expected.forEach(
        (name, cells) -> {
          assertThat(whole.get(name)).as("%s in %s", name, file).isEqualTo(cells);
          List<Object> read = parts.get(name);
          for (int i = 0; i < cells.size(); i++) {
            if (CursorValues.SKIPPED.equals(read.get(i))) {
              read.set(i, cells.get(i));
            }
          }
          assertThat(read).as("%s in %s, with skips", name, file).isEqualTo(cells);
        });
  }

  private Path file() {
    return folder.resolve("table.parquet");
  }
}
