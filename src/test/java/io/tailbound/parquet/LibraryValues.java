package io.tailbound.parquet;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;

/**
 * The expected values: parquet-java's records, converted by exact arithmetic. A cell has the form
 * that {@link CursorValues} gives it.
 */
final class LibraryValues {
  private LibraryValues() {}

  static ParquetFileReader open(Path file) throws IOException {
    return ParquetFileReader.open(
        HadoopInputFile.fromPath(new org.apache.hadoop.fs.Path(file.toUri()), RandomParquet.HADOOP),
        HadoopReadOptions.builder(RandomParquet.HADOOP).usePageChecksumVerification(true).build());
  }

  /** The cells of the named columns. */
  static Map<String, List<Object>> read(Path file, Set<String> names) throws IOException {
    Map<String, List<Object>> columns = new LinkedHashMap<>();
    try (ParquetFileReader reader = open(file)) {
      MessageType whole = reader.getFileMetaData().getSchema();
      MessageType schema =
          new MessageType(
              whole.getName(),
              whole.getFields().stream().filter(field -> names.contains(field.getName())).toList());
      reader.setRequestedSchema(schema);
      schema.getFields().forEach(field -> columns.put(field.getName(), new ArrayList<>()));
      for (PageReadStore pages; !names.isEmpty() && (pages = reader.readNextRowGroup()) != null; ) {
        RecordReader<Group> records =
            new ColumnIOFactory()
                .getColumnIO(schema)
                .getRecordReader(pages, new GroupRecordConverter(schema));
        for (long i = 0; i < pages.getRowCount(); i++) {
          Group row = records.read();
          columns.forEach((name, cells) -> cells.add(cell(row, schema.getFieldIndex(name))));
        }
      }
    }
    return columns;
  }

  private static Object cell(Group row, int field) {
    Type type = row.getType().getType(field);
    if (type.isRepetition(Type.Repetition.REPEATED)) {
      return elements(row, field);
    }
    if (row.getFieldRepetitionCount(field) == 0) {
      return null;
    }
    if (type.isPrimitive()) {
      return value(row, field, 0);
    }
    Group group = row.getGroup(field, 0);
    return group.getType().getFieldCount() == 1 ? elements(group, 0) : vector(group);
  }

  private static List<Object> elements(Group list, int field) {
    List<Object> elements = new ArrayList<>();
    for (int i = 0; i < list.getFieldRepetitionCount(field); i++) {
      Object element =
          list.getType().getType(field).isPrimitive()
              ? value(list, field, i)
              : cell(list.getGroup(field, i), 0);
      elements.add(element == null ? Double.NaN : ((List<?>) element).get(0));
    }
    return elements;
  }

  private static List<Object> vector(Group vector) {
    List<Object> values = elements(vector.getGroup(3, 0), 0);
    if (vector.getInteger(0, 0) == 1) {
      return values;
    }
    List<Object> filled = new ArrayList<>(Collections.nCopies(vector.getInteger(1, 0), 0.0));
    List<Object> indices = elements(vector.getGroup(2, 0), 0);
    for (int i = 0; i < indices.size(); i++) {
      filled.set(((Double) indices.get(i)).intValue(), values.get(i));
    }
    return filled;
  }

  private static List<Object> value(Group group, int field, int index) {
    PrimitiveType type = group.getType().getType(field).asPrimitiveType();
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    boolean unsigned = logical instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> List.of(group.getBoolean(field, index) ? 1L : 0L);
      case FLOAT -> List.of((double) group.getFloat(field, index));
      case DOUBLE -> List.of(group.getDouble(field, index));
      case INT32 -> {
        int value = group.getInteger(field, index);
        yield whole(
            new BigInteger(unsigned ? Integer.toUnsignedString(value) : "" + value), logical);
      }
      case INT64 -> {
        long value = group.getLong(field, index);
        yield whole(new BigInteger(unsigned ? Long.toUnsignedString(value) : "" + value), logical);
      }
      case INT96 -> {
        NanoTime time = NanoTime.fromBinary(group.getInt96(field, index));
        long days = time.getJulianDay() - LocalDate.EPOCH.getLong(JulianFields.JULIAN_DAY);
        yield List.of(
            Duration.ofDays(days).toSeconds() * 1_000_000 + time.getTimeOfDayNanos() / 1000);
      }
      default ->
          logical instanceof DecimalLogicalTypeAnnotation
              ? whole(new BigInteger(group.getBinary(field, index).getBytes()), logical)
              : List.of(group.getBinary(field, index).toStringUsingUTF8());
    };
  }

  private static List<Object> whole(BigInteger value, LogicalTypeAnnotation logical) {
    if (logical instanceof DateLogicalTypeAnnotation) {
      return List.of(value.longValue());
    }
    if (logical instanceof TimestampLogicalTypeAnnotation time) {
      return List.of(
          switch (time.getUnit()) {
            case MILLIS -> value.longValue() * 1000;
            case MICROS -> value.longValue();
            case NANOS -> value.longValue() / 1000;
          });
    }
    int scale = logical instanceof DecimalLogicalTypeAnnotation decimal ? decimal.getScale() : 0;
    double nearest = Double.parseDouble(new BigDecimal(value, scale).toString());
    return scale == 0 ? List.of(nearest, value.longValue()) : List.of(nearest);
  }
}
