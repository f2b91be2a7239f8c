package io.tailbound.parquet;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;

/** Alters one part of a file, and keeps the rest consistent, as random damage seldom does. */
final class FileEditor {
  private FileEditor() {}

  static void editFooter(Path file, Consumer<FileMetaData> edit) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int start = footerStart(bytes);
    FileMetaData footer = Util.readFileMetaData(from(bytes, start));
    edit.accept(footer);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, out);
    replaceFooter(file, out.toByteArray());
  }

  static void replaceFooter(Path file, byte[] footer) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int start = footerStart(bytes);
    ByteBuffer out = ByteBuffer.allocate(start + footer.length + 8).order(ByteOrder.LITTLE_ENDIAN);
    out.put(bytes, 0, start).put(footer).putInt(footer.length);
    Files.write(file, out.put("PAR1".getBytes(StandardCharsets.US_ASCII)).array());
  }

  /** Edits the first page of a file that has one column and one row group. */
  static void editPage(Path file, UnaryOperator<byte[]> editBody, Consumer<PageHeader> editHeader)
      throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    ByteArrayInputStream in = from(bytes, 4);
    PageHeader header = Util.readPageHeader(in);
    byte[] body = editBody.apply(in.readNBytes(header.compressed_page_size));
    editHeader.accept(header.setCompressed_page_size(body.length));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(Arrays.copyOf(bytes, 4));
    Util.writePageHeader(header, out);
    out.write(body);
    in.transferTo(out);
    Files.write(file, out.toByteArray());
    editFooter(file, footer -> chunk(footer).total_compressed_size += out.size() - bytes.length);
  }

  /** The first column of the first row group. */
  static ColumnMetaData chunk(FileMetaData footer) {
    return footer.row_groups.get(0).columns.get(0).meta_data;
  }

  private static int footerStart(byte[] bytes) {
    int end = bytes.length - 8;
    return end - ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(end);
  }

  private static ByteArrayInputStream from(byte[] bytes, int start) {
    return new ByteArrayInputStream(bytes, start, bytes.length - start);
  }
}
