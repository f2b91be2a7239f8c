package io.tailbound.parquet;

import static org.apache.parquet.hadoop.metadata.CompressionCodecName.SNAPPY;
import static org.apache.parquet.hadoop.metadata.CompressionCodecName.UNCOMPRESSED;
import static org.apache.parquet.schema.MessageTypeParser.parseMessageType;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.tailbound.input.InputException;
import io.tailbound.parquet.RandomParquet.Encodings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** Each kind of bad file gives an error that names the file and the cause. */
class BadParquetTest {
  private static final MessageType LOSS = parseMessageType("message m { required double loss; }");
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  @TempDir Path folder;
  private Path file;
  private ParquetFooter footer;

  @BeforeEach
  void writeASoundFile() throws IOException {
    file = folder.resolve("table.parquet");
    RandomParquet.plain(SNAPPY).write(file, LOSS, 0, 100, 1000);
  }

  @Test
  void whatIsNotParquet() throws IOException {
    Files.writeString(file, "year,loss\n1,250\n");
    assertRefused("cut short, corrupt or not Parquet");
    Files.writeString(file, "");
    assertRefused("too short");
    Files.writeString(file, "PARE and a secret footer PARE");
    assertRefused("uses encryption");
    Files.delete(file);
    assertRefused("does not exist");
    Files.createDirectory(file);
    assertRefused("not a regular file");
  }

  @Test
  void aCodecThatSparkLacks() throws IOException {
    FileEditor.editFooter(file, meta -> FileEditor.chunk(meta).setCodec(CompressionCodec.BROTLI));
    assertRefused("uses BROTLI compression");
  }

  @ParameterizedTest
  @CsvSource({"PARQUET_1_0,PLAIN", "PARQUET_2_0,PLAIN", "PARQUET_1_0,DICTIONARY"})
  void oneFlippedBitFailsItsPagesChecksum(WriterVersion version, Encodings encodings)
      throws IOException {
    new RandomParquet(UNCOMPRESSED, version, encodings, true).write(file, LOSS, 0, 500, 400);
    // Older releases of the library give no checksum to a page of version 2, so it is set here.
    CRC32 crc = new CRC32();
    UnaryOperator<byte[]> flip =
        body -> {
          crc.update(body);
          body[50] ^= 1;
          return body;
        };
    FileEditor.editPage(file, flip, header -> header.setCrc((int) crc.getValue()));
    assertRefused("in column 'loss', a page fails its checksum");
  }

  @ParameterizedTest
  @FieldSource("io.tailbound.parquet.RandomParquet#CODECS")
  void aPageThatClaimsTheWrongSize(CompressionCodecName codec) throws IOException {
    for (int size : new int[] {-1, 0, 799, 801, 1_900_000_000, Integer.MAX_VALUE}) {
      RandomParquet.plain(codec).write(file, LOSS, 0, 100, 100);
      FileEditor.editPage(file, body -> body, header -> header.uncompressed_page_size = size);
      assertRefused("corrupt");
    }
  }

  @ParameterizedTest
  @FieldSource("io.tailbound.parquet.RandomParquet#CODECS")
  void aPageThatShrinksVeryWellIsSound(CompressionCodecName codec) throws IOException {
    int rows = 600_000;
    RandomParquet.plain(codec).write(file, LOSS, rows, row -> row.add(0, 2.5), rows);
    try (LocalInput input = LocalInput.open(file);
        RowGroupReader group = firstGroup(input)) {
      double[] values = new double[rows];
      group.doubles(footer.columns().get(0)).read(values, 0, rows);
      assertThat(Arrays.stream(values).sum()).isEqualTo(2.5 * rows);
    }
  }

  /** Some decompressors answer such a copy with whatever their buffer held before. */
  @ParameterizedTest
  @CsvSource({"SNAPPY,10 00 2a 3a 00 00", "LZ4_RAW,13 2a 00 00 80 01 02 03 04 05 06 07 08"})
  void aCopyFromNoDistanceBack(CompressionCodecName codec, String hex) throws IOException {
    RandomParquet.plain(codec).write(file, LOSS, 0, 100, 2);
    byte[] page = HexFormat.ofDelimiter(" ").parseHex(hex);
    FileEditor.editPage(file, body -> page, PageHeader::unsetCrc);
    assertRefused("a page is not valid " + codec);
  }

  @Test
  void aDictionaryThatClaimsBillionsOfValues() throws IOException {
    new RandomParquet(SNAPPY, WriterVersion.PARQUET_1_0, Encodings.DICTIONARY, true)
        .write(file, LOSS, 0, 500, 400);
    FileEditor.editPage(
        file, body -> body, header -> header.dictionary_page_header.num_values = 2_000_000_000);
    assertRefused("the dictionary holds too few values");
  }

  @Test
  void aFooterThatClaimsBillionsOfColumns() throws IOException {
    // Field 2 of the footer is a list of structures, here of 2^31 - 2.
    FileEditor.replaceFooter(file, new byte[] {0x29, (byte) 0xfc, -2, -1, -1, -1, 7, 0});
    assertRefused("cannot be parsed");
  }

  @Test
  void aFooterThatNestsWithoutEnd() throws IOException {
    // Each byte opens an unknown field that is a structure.
    byte[] footer = new byte[1_000_000];
    Arrays.fill(footer, (byte) 0xfc);
    FileEditor.replaceFooter(file, footer);
    assertRefused("cannot be parsed");
  }

  @Test
  void countsOfRowsThatDisagree() throws IOException {
    FileEditor.editFooter(file, meta -> meta.num_rows = 999);
    assertRefused("the row groups do not add up");
    FileEditor.editFooter(file, meta -> meta.row_groups.get(0).num_rows = 999);
    assertRefused("the wrong number of rows");
    FileEditor.editFooter(file, meta -> FileEditor.chunk(meta).num_values = 999);
    assertRefused("the pages hold too many values");
  }

  @Test
  void aSparseVectorThatClaimsBillionsOfElements() throws IOException {
    write(
        new MessageType("m", RandomParquet.EVERY_TYPE.getType("mllib")),
        row -> {
          Group vector = row.addGroup(0).append("type", 0).append("size", 2_000_000_000);
          vector.addGroup("indices");
          vector.addGroup("values");
        });
    assertRefused("column 'mllib' holds a vector of more than");
  }

  @Test
  void aDecimalWhoseTypeMakesNoSense() throws IOException {
    write(parseMessageType("message m { required int32 loss (DECIMAL(9,2)); }"), r -> r.add(0, 5));
    FileEditor.editFooter(file, meta -> meta.schema.get(1).setScale(3));
    assertRefused("two types that disagree");
    FileEditor.editFooter(file, meta -> meta.schema.get(1).setPrecision(10).unsetLogicalType());
    assertRefused("impossible precision");
    FileEditor.editFooter(file, meta -> meta.schema.get(1).setPrecision(0).setScale(0));
    assertRefused("impossible precision");
  }

  @Test
  void aRunOfNoLevels() throws IOException {
    MessageType schema = parseMessageType("message m { optional double loss; }");
    RandomParquet.plain(UNCOMPRESSED).write(file, schema, 10, row -> {}, 1);
    // Three bytes of levels: an empty bit-packed run, then a run of one null.
    byte[] page = {3, 0, 0, 0, 1, 2, 0};
    FileEditor.editPage(file, body -> page, h -> h.setUncompressed_page_size(7).unsetCrc());
    assertRefused("an empty run");
  }

  @Test
  void textOfAFixedWidth() throws IOException {
    Binary name = Binary.fromString("fire");
    write(
        parseMessageType("message m { required fixed_len_byte_array(4) a; }"), r -> r.add(0, name));
    FileEditor.editFooter(file, meta -> meta.schema.get(1).setConverted_type(ConvertedType.UTF8));
    assertRefused("text is not stored as a byte array");
  }

  @Test
  void aKeyThatIsTooLongForALong() throws IOException {
    Binary key = Binary.fromConstantByteArray(BigInteger.TWO.pow(63).toByteArray());
    write(
        parseMessageType("message m { required binary id (DECIMAL(38,0)); }"), r -> r.add(0, key));
    assertRefused("column 'id' holds a value that does not fit in 64 bits");
  }

  @Test
  void aFileThatIsReplacedBetweenScans() throws IOException {
    try (LocalInput input = LocalInput.open(file)) {
      footer = ParquetFooter.read(input);
    }
    Path twin = Files.copy(file, folder.resolve("twin"));
    Files.setLastModifiedTime(twin, Files.getLastModifiedTime(file));
    Files.move(twin, file, StandardCopyOption.REPLACE_EXISTING);
    try (LocalInput input = LocalInput.open(file)) {
      assertRefused(() -> RowGroupReader.open(input, footer, 0, new ReadBuffers()), "has changed");
    }
  }

  @Test
  void aFileThatIsWrittenToOrDeletedDuringAScan() throws IOException {
    try (LocalInput input = LocalInput.open(file)) {
      RowGroupReader first = firstGroup(input);
      RowGroupReader second = firstGroup(input);
      Files.setLastModifiedTime(file, FileTime.fromMillis(0));
      assertRefused(first::close, "has changed");
      Files.delete(file);
      assertRefused(second::close, "does not exist");
    }
  }

  @Test
  void aFileThatIsCutShortDuringAScan() throws IOException {
    try (LocalInput input = LocalInput.open(file);
        FileChannel writer = FileChannel.open(file, StandardOpenOption.WRITE)) {
      DoubleCursor loss = firstGroup(input).doubles(footer.columns().get(0));
      loss.read(new double[10], 0, 10);
      writer.truncate(200);
      assertRefused(() -> loss.read(new double[990], 0, 990), "has changed");
    }
  }

  @Test
  void anInterruptIsNotBlamedOnTheFile() {
    try (LocalInput input = LocalInput.open(file)) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> ParquetFooter.read(input)).isInstanceOf(UncheckedIOException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aCallersMistakesAreNotAnsweredWithValues() {
    try (LocalInput input = LocalInput.open(file)) {
      footer = ParquetFooter.read(input);
      ParquetColumn column = footer.columns().get(0);
      ParquetColumn foreign = ParquetFooter.read(input).columns().get(0);
      ReadBuffers buffers = new ReadBuffers();
      RowGroupReader group = RowGroupReader.open(input, footer, 0, buffers);
      DoubleCursor loss = group.doubles(column);
      assertThatThrownBy(() -> group.longs(column)).hasMessageContaining("cannot be read as longs");
      assertThatThrownBy(() -> group.doubles(foreign)).hasMessageContaining("another footer");
      assertThatThrownBy(() -> loss.skip(1001)).hasMessageContaining("1000 remain");
      assertThatThrownBy(() -> RowGroupReader.open(input, footer, 0, buffers))
          .hasMessageContaining("still open");
      group.close();
      assertThatThrownBy(() -> loss.read(new double[1], 0, 1)).hasMessageContaining("closed");
    }
  }

  private RowGroupReader firstGroup(ParquetInput input) {
    footer = ParquetFooter.read(input);
    return RowGroupReader.open(input, footer, 0, new ReadBuffers());
  }

  private void write(MessageType schema, Consumer<Group> filler) throws IOException {
    RandomParquet.plain(SNAPPY).write(file, schema, 10, filler, 1);
  }

  private void assertRefused(String cause) {
    assertRefused(() -> CursorValues.read(file), cause);
  }

  private void assertRefused(ThrowingCallable reading, String cause) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    assertThatThrownBy(reading)
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ": ")
        .hasMessageContaining(cause);
    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(64 << 20);
  }
}
