package io.tailbound.source;

import io.tailbound.storage.StorageFaults;
import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;

/**
 * What the footer of a Parquet file says.
 *
 * @param types each column's type; empty if the footer cannot be read
 * @param index the columns that pandas wrote for its row index
 * @param fault why the footer cannot be read; empty if it can
 */
public record PartFooter(String file, Map<String, String> types, List<String> index, String fault)
    implements Serializable {

  /** A footer that was read. */
  public PartFooter(String file, Map<String, String> types, List<String> index) {
    this(file, types, index, "");
  }

  public static PartFooter read(String file, Configuration configuration) {
    ParquetReadOptions options =
        HadoopReadOptions.builder(configuration)
            .withMetadataFilter(ParquetMetadataConverter.SKIP_ROW_GROUPS)
            .build();
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(new Path(file), configuration), options)) {
      FileMetaData metadata = reader.getFileMetaData();
      Map<String, String> types = new LinkedHashMap<>();
      for (ColumnDescriptor leaf : metadata.getSchema().getColumns()) {
        types.merge(leaf.getPath()[0], describe(leaf), (first, next) -> first + ", " + next);
      }
      return new PartFooter(
          file, types, PartFooters.pandasIndex(metadata.getKeyValueMetaData().get("pandas")));
    } catch (IOException | RuntimeException e) {
      rethrowIfPassing(e);
      return new PartFooter(file, Map.of(), List.of(), fault(e));
    }
  }

  /** Whether the file is sound Parquet of a kind that Spark cannot decode in batches. */
  public static boolean needsRowReader(String file, Configuration configuration) {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(new Path(file), configuration))) {
      return reader.getRowGroups().stream()
          .limit(1)
          .flatMap(group -> group.getColumns().stream())
          .anyMatch(PartFooter::needsRowReader);
    } catch (IOException | RuntimeException leftToTheScan) {
      rethrowIfPassing(leftToTheScan);
      return false;
    }
  }

  private static void rethrowIfPassing(Exception failure) {
    if (StorageFaults.mayPass(failure)) {
      throw new IllegalStateException("A Parquet footer could not be read", failure);
    }
  }

  private static String fault(Exception failure) {
    String text = StorageFaults.text(failure);
    return StorageFaults.DENIED.matcher(text).find() || StorageFaults.MISSING.matcher(text).find()
        ? StorageFaults.explain(failure)
        : "the file is cut short, corrupt or not Parquet. Write it again, or move it away.";
  }

  private static boolean needsRowReader(ColumnChunkMetaData column) {
    PrimitiveType type = column.getPrimitiveType();
    return column.getEncodings().contains(Encoding.BYTE_STREAM_SPLIT)
        || (type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY
            && type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation);
  }

  boolean readable() {
    return !types.isEmpty();
  }

  /** The columns of timestamps in nanoseconds. */
  public List<String> nanosecondColumns() {
    return types.entrySet().stream()
        .filter(column -> column.getValue().matches("timestamp\\(nanos,\\w+\\)"))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether a column of timestamps is in UTC, rather than in no time zone. */
  public boolean isInstant(String column) {
    return types.getOrDefault(column, "").endsWith(",true)");
  }

  /** Describes a column that this file has, and that the other lacks or types differently. */
  Optional<String> differenceFrom(PartFooter other) {
    for (Map.Entry<String, String> column : types.entrySet()) {
      String theirs = other.types.getOrDefault(column.getKey(), "absent");
      if (!theirs.equals(column.getValue())) {
        return Optional.of(
            "column '%s' is %s in %s, but %s in %s"
                .formatted(column.getKey(), column.getValue(), file, theirs, other.file));
      }
    }
    return Optional.empty();
  }

  private static String describe(ColumnDescriptor leaf) {
    LogicalTypeAnnotation logical = leaf.getPrimitiveType().getLogicalTypeAnnotation();
    // Writers differ on whether a plain integer says that it is one.
    boolean plain =
        logical == null
            || (logical instanceof IntLogicalTypeAnnotation integer
                && integer.isSigned()
                && integer.getBitWidth() >= Integer.SIZE);
    String type = String.valueOf(plain ? leaf.getPrimitiveType().getPrimitiveTypeName() : logical);
    return (leaf.getMaxRepetitionLevel() > 0 ? "array of " : "") + type.toLowerCase(Locale.ROOT);
  }
}
