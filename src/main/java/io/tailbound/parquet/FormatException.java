package io.tailbound.parquet;

import java.io.IOException;

/** Bytes that break the Parquet format. {@link ReadErrors} adds the file's name. */
public final class FormatException extends IOException {
  private static final long serialVersionUID = 1L;

  FormatException(String detail) {
    super(detail);
  }

  FormatException(String detail, Throwable cause) {
    super(detail, cause);
  }

  static void require(boolean condition, String otherwise) throws FormatException {
    if (!condition) {
      throw new FormatException(otherwise);
    }
  }

  static void requireChecksums(ParquetInput input, long from, long to) throws IOException {
    require(input.matchesChecksums(from, to), "it fails the checksums in the .crc file beside it");
  }
}
