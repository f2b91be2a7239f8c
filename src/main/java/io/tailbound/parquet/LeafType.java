package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import io.tailbound.parquet.ParquetColumn.Kind;
import java.util.Locale;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;

/**
 * How a leaf's values are stored, and what they mean.
 *
 * @param width the bytes of one plain value; 0 for booleans and byte arrays
 * @param scale the digits after the point: of a decimal, or of a timestamp's seconds
 * @param annotation the logical type in parquet-java's words; empty if it adds nothing
 */
record LeafType(
    Type physical, int width, Kind kind, boolean unsigned, int scale, String annotation) {

  /** Spark's widest decimal. */
  private static final int MAX_PRECISION = 38;

  /** Reads a leaf's type from its logical type, or else from the older converted type. */
  static LeafType of(SchemaElement field) throws FormatException {
    LeafType stored = stored(field);
    LeafType converted =
        field.isSetConverted_type() ? stored.as(field.converted_type, field) : stored;
    if (!field.isSetLogicalType()) {
      return converted;
    }
    LeafType logical = stored.as(field.logicalType);
    if (field.isSetConverted_type() && (logical.kind.isNumber() || converted.kind.isNumber())) {
      require(
          logical.annotation.equals(converted.annotation), "a column has two types that disagree");
    }
    return logical;
  }

  String description() {
    if (!annotation.isEmpty()) {
      return annotation;
    }
    return physical == Type.BYTE_ARRAY ? "binary" : lowerCase(physical);
  }

  private static LeafType stored(SchemaElement field) throws FormatException {
    Type physical = field.type;
    int width =
        switch (physical) {
          case BOOLEAN, BYTE_ARRAY -> 0;
          case INT32, FLOAT -> 4;
          case INT64, DOUBLE -> 8;
          case INT96 -> 12;
          case FIXED_LEN_BYTE_ARRAY -> field.type_length;
        };
    require(physical != Type.FIXED_LEN_BYTE_ARRAY || width > 0, "a column has no width");
    Kind kind =
        switch (physical) {
          case BOOLEAN -> Kind.BOOLEAN;
          case INT32, INT64 -> Kind.INTEGER;
          case FLOAT, DOUBLE -> Kind.FLOATING;
          case INT96 -> Kind.TIMESTAMP;
          case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> Kind.BINARY;
        };
    return new LeafType(physical, width, kind, false, 0, "");
  }

  private LeafType as(ConvertedType type, SchemaElement field) throws FormatException {
    return switch (type) {
      case UTF8 -> text("string");
      case ENUM, JSON -> text(lowerCase(type));
      case DECIMAL -> decimal(field.precision, field.scale);
      case DATE -> date();
      case TIME_MILLIS -> other("time(millis,true)");
      case TIME_MICROS -> other("time(micros,true)");
      case TIMESTAMP_MILLIS -> timestamp("millis", true);
      case TIMESTAMP_MICROS -> timestamp("micros", true);
      case INT_8, UINT_8 -> integer(8, type == ConvertedType.INT_8);
      case INT_16, UINT_16 -> integer(16, type == ConvertedType.INT_16);
      case INT_32, UINT_32 -> integer(32, type == ConvertedType.INT_32);
      case INT_64, UINT_64 -> integer(64, type == ConvertedType.INT_64);
      default -> other(lowerCase(type));
    };
  }

  private LeafType as(LogicalType type) throws FormatException {
    if (type.getSetField() == null) {
      return other("a type that is newer than this Parquet library");
    }
    return switch (type.getSetField()) {
      case STRING, ENUM, JSON -> text(lowerCase(type.getSetField()));
      case DECIMAL -> decimal(type.getDECIMAL().precision, type.getDECIMAL().scale);
      case DATE -> date();
      case TIME ->
          other("time(" + unit(type.getTIME().unit) + "," + type.getTIME().isAdjustedToUTC + ")");
      case TIMESTAMP ->
          timestamp(unit(type.getTIMESTAMP().unit), type.getTIMESTAMP().isAdjustedToUTC);
      case INTEGER -> integer(type.getINTEGER().bitWidth, type.getINTEGER().isSigned);
      case UNKNOWN -> this;
      default -> other(lowerCase(type.getSetField()));
    };
  }

  private LeafType integer(int bits, boolean signed) throws FormatException {
    require(physical == (bits == 64 ? Type.INT64 : Type.INT32), "an integer has the wrong width");
    // Writers differ on whether a plain integer says that it is one.
    String words = signed && bits >= 32 ? "" : "integer(" + bits + "," + signed + ")";
    return new LeafType(physical, width, Kind.INTEGER, !signed, 0, words);
  }

  private LeafType decimal(int precision, int digits) throws FormatException {
    require(kind == Kind.INTEGER || kind == Kind.BINARY, "a decimal has an impossible type");
    // A number of n bytes has 8n - 1 bits beside its sign.
    boolean fits = width == 0 || precision <= (8.0 * width - 1) * Math.log10(2);
    require(
        fits && precision > 0 && digits >= 0 && digits <= precision,
        "a decimal has an impossible precision");
    Kind read = precision <= MAX_PRECISION ? Kind.DECIMAL : Kind.OTHER;
    String words = "decimal(" + precision + "," + digits + ")";
    return new LeafType(physical, width, read, false, digits, words);
  }

  private LeafType text(String words) throws FormatException {
    require(physical == Type.BYTE_ARRAY, "text is not stored as a byte array");
    return new LeafType(physical, width, Kind.TEXT, false, 0, words);
  }

  private LeafType date() throws FormatException {
    require(physical == Type.INT32, "a date has the wrong width");
    return new LeafType(physical, width, Kind.DATE, false, 0, "date");
  }

  private LeafType timestamp(String unit, boolean inUtc) throws FormatException {
    require(physical == Type.INT64, "a timestamp has the wrong width");
    int digits =
        switch (unit) {
          case "millis" -> 3;
          case "micros" -> 6;
          default -> 9;
        };
    String words = "timestamp(" + unit + "," + inUtc + ")";
    return new LeafType(physical, width, Kind.TIMESTAMP, false, digits, words);
  }

  private LeafType other(String words) {
    return new LeafType(physical, width, Kind.OTHER, false, 0, words);
  }

  private static String unit(TimeUnit unit) throws FormatException {
    require(unit.getSetField() != null, "a time has no unit");
    return lowerCase(unit.getSetField());
  }

  private static String lowerCase(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
