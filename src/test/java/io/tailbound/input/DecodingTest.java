package io.tailbound.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecodingTest {
  private static final String TEXT = "name;€\r\nZürich;Café";

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void tellsTheEncoding(String charset, boolean marked) {
    byte[] bytes = ((marked ? "\ufeff" : "") + TEXT).getBytes(Charset.forName(charset));
    assertThat(Decoding.text(bytes, "f")).isEqualTo(TEXT);
  }

  @Test
  void aLoneAccentAtTheEndIsWindows1252InAWholeFileAndCutShortInAHead() {
    assertThat(Decoding.text("Café".getBytes(ISO_8859_1), "f")).isEqualTo("Café");
    byte[] head = Arrays.copyOf("Café".getBytes(UTF_8), 4);
    assertThat(Decoding.sniff(head, null, "f").decode(head, false, "f")).isEqualTo("Caf");
  }

  @Test
  void aDeclaredEncodingIsUsed() {
    byte[] bytes = "Москва".getBytes(Charset.forName("windows-1251"));
    assertThat(Decoding.sniff(bytes, "cp1251", "f").decode(bytes, true, "f")).isEqualTo("Москва");
  }

  @Test
  void refusesMixedEncodingsAndWorkbooks() {
    byte[] mixed = "Z\u00c3\u00bcrich\nGen\u00e8ve\n".getBytes(ISO_8859_1);
    assertThatThrownBy(() -> Decoding.text(mixed, "f"))
        .hasMessageContainingAll("f, line 2", "UTF-8");
    assertThatThrownBy(() -> Decoding.text("PK\u0003\u0004".getBytes(UTF_8), "f"))
        .hasMessageContaining("Excel workbook");
  }

  @Test
  void unpacksGzipWithinBounds() throws IOException {
    byte[] packed = gzip(TEXT.getBytes(UTF_8));
    assertThat(Decoding.text(packed, "f")).isEqualTo(TEXT);
    assertThatThrownBy(() -> Decoding.text(Arrays.copyOf(packed, packed.length - 4), "f"))
        .hasMessageContaining("truncated");
    byte[] large = gzip(new byte[Decoding.MAX_BYTES + 1]);
    assertThatThrownBy(() -> Decoding.text(large, "f")).hasMessageContaining("10 MB");
  }

  @Test
  void readsLocalFilesOrSaysWhyNot(@TempDir Path folder) throws IOException {
    LocalFiles files = new LocalFiles();
    Path file = Files.writeString(folder.resolve("a b.csv"), "abc");
    assertThat(Decoding.read(file.toUri().toString(), files)).isEqualTo("abc");
    assertThat(files.resolve("conf/p.yaml", "data/*.csv")).isEqualTo("conf/data/*.csv");
    assertThat(files.resolve("conf/p.yaml", "s3a://b/x")).isEqualTo("s3a://b/x");
    assertThatThrownBy(() -> files.read(file.toString(), 2)).hasMessageContaining("larger than");
    assertThatThrownBy(() -> files.read(folder.toString(), 9)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> files.read(folder + "/x", 9)).hasMessageContaining("does not exist");
  }

  @Test
  void readsOrRefusesRandomBytes() {
    Random random = new Random(1);
    byte[] likely = {0, 10, 65, 0x1f, -117, -17, -69, -65, -1, -2, -61, -40, -127};
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      byte[] bytes = new byte[random.nextInt(8)];
      for (int j = 0; j < bytes.length; j++) {
        bytes[j] = likely[random.nextInt(likely.length)];
      }
      try {
        assertThat(Decoding.text(bytes, "f")).doesNotContain("\ufffd");
      } catch (InputException expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 4999);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }
}
