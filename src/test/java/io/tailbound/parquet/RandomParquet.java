package io.tailbound.parquet;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.bytes.ByteBufferAllocator;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.deltalengthbytearray.DeltaLengthByteArrayValuesWriter;
import org.apache.parquet.column.values.factory.DefaultV1ValuesWriterFactory;
import org.apache.parquet.column.values.factory.DefaultV2ValuesWriterFactory;
import org.apache.parquet.column.values.factory.ValuesWriterFactory;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.GroupWriter;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** Has parquet-java write seeded random files. */
record RandomParquet(
    CompressionCodecName codec, WriterVersion version, Encodings encodings, boolean checksums) {

  /** Which encodings the values take, in pages of either version. */
  enum Encodings {
    PLAIN,
    /** A dictionary, and another encoding once it is full. */
    DICTIONARY,
    /** Delta packing, shared prefixes, split floats and runs of booleans. */
    DELTA,
    /** The same, but byte arrays share no prefixes. */
    DELTA_LENGTH
  }

  static final CompressionCodecName[] CODECS = {
    CompressionCodecName.UNCOMPRESSED, CompressionCodecName.SNAPPY, CompressionCodecName.ZSTD,
    CompressionCodecName.GZIP, CompressionCodecName.LZ4, CompressionCodecName.LZ4_RAW
  };

  static final MessageType EVERY_TYPE =
      MessageTypeParser.parseMessageType(
          """
          message table {
            required double required_double; optional double double; optional float float;
            optional boolean boolean; required int32 int32; optional int64 int64;
            optional int32 int8 (INTEGER(8,true)); optional int32 uint16 (INTEGER(16,false));
            optional int32 uint32 (INTEGER(32,false)); optional int64 uint64 (INTEGER(64,false));
            optional int32 decimal32 (DECIMAL(9,2)); optional int64 decimal64 (DECIMAL(18,7));
            optional fixed_len_byte_array(5) decimal5 (DECIMAL(11,3));
            optional fixed_len_byte_array(16) decimal16 (DECIMAL(38,24));
            optional fixed_len_byte_array(9) whole_decimal (DECIMAL(18,0));
            optional binary binary_decimal (DECIMAL(30,4));
            optional int32 date (DATE); optional int64 millis (TIMESTAMP(MILLIS,true));
            optional int64 micros (TIMESTAMP(MICROS,false));
            optional int64 nanos (TIMESTAMP(NANOS,true)); optional int96 int96;
            optional binary text (STRING); required binary bytes;
            optional int32 time (TIME(MILLIS,true));
            optional group struct { optional double a; required int32 b; }
            optional group list (LIST) { repeated group list { optional double element; } }
            required group floats (LIST) { repeated group list { required float element; } }
            optional group two_levels (LIST) { repeated int64 array (DECIMAL(12,2)); }
            optional group structs (LIST) { repeated group array { required double a; } }
            repeated int32 one_level;
            optional group mllib {
              required int32 type (INTEGER(8,true)); optional int32 size;
              optional group indices (LIST) { repeated group list { required int32 element; } }
              optional group values (LIST) { repeated group list { required double element; } }
            }
          }
          """);

  static final Configuration HADOOP = new Configuration();

  private static final ByteBufferAllocator HEAP = new HeapByteBufferAllocator();

  static RandomParquet plain(CompressionCodecName codec) {
    return new RandomParquet(codec, WriterVersion.PARQUET_1_0, Encodings.PLAIN, true);
  }

  /** Writes one row group for each count of rows. */
  Path write(Path file, MessageType schema, long seed, int pageRows, int... groupRows)
      throws IOException {
    Random random = new Random(seed);
    return write(file, schema, pageRows, row -> fill(row, random, nullShare(seed)), groupRows);
  }

  Path write(Path file, MessageType schema, int pageRows, Consumer<Group> filler, int... groupRows)
      throws IOException {
    ParquetProperties properties = properties(pageRows);
    org.apache.hadoop.fs.Path target = new org.apache.hadoop.fs.Path(file.toUri());
    ParquetFileWriter writer =
        new ParquetFileWriter(
            HadoopOutputFile.fromPath(target, HADOOP),
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            1 << 27,
            0,
            64,
            64,
            checksums);
    writer.start();
    CodecFactory codecs = new CodecFactory(HADOOP, 1 << 12);
    for (int rows : groupRows) {
      ColumnChunkPageWriteStore pages =
          new ColumnChunkPageWriteStore(codecs.getCompressor(codec), schema, HEAP, 64, checksums);
      ColumnWriteStore columns = properties.newColumnWriteStore(schema, pages);
      RecordConsumer records = new ColumnIOFactory().getColumnIO(schema).getRecordWriter(columns);
      for (int i = 0; i < rows; i++) {
        Group row = new SimpleGroup(schema);
        filler.accept(row);
        new GroupWriter(records, schema).write(row);
      }
      records.flush();
      writer.startBlock(rows);
      columns.flush();
      pages.flushToFileWriter(writer);
      writer.endBlock();
    }
    codecs.release();
    writer.end(Map.of(ParquetFooter.SPARK_SCHEMA, "org.apache.spark.ml.linalg.VectorUDT"));
    // Hadoop's own checksums would hide from the library what the tests alter.
    Files.delete(file.resolveSibling("." + file.getFileName() + ".crc"));
    return file;
  }

  private ParquetProperties properties(int pageRows) {
    boolean delta = encodings == Encodings.DELTA || encodings == Encodings.DELTA_LENGTH;
    boolean newDictionary =
        encodings == Encodings.DICTIONARY && version == WriterVersion.PARQUET_2_0;
    ValuesWriterFactory usual =
        delta || newDictionary
            ? new DefaultV2ValuesWriterFactory()
            : new DefaultV1ValuesWriterFactory();
    ValuesWriterFactory factory =
        new ValuesWriterFactory() {
          @Override
          public void initialize(ParquetProperties properties) {
            usual.initialize(properties);
          }

          @Override
          public ValuesWriter newValuesWriter(ColumnDescriptor column) {
            PrimitiveTypeName type = column.getPrimitiveType().getPrimitiveTypeName();
            return encodings == Encodings.DELTA_LENGTH && type == PrimitiveTypeName.BINARY
                ? new DeltaLengthByteArrayValuesWriter(64, 1 << 20, HEAP)
                : usual.newValuesWriter(column);
          }
        };
    return ParquetProperties.builder()
        .withWriterVersion(version)
        .withValuesWriterFactory(factory)
        .withDictionaryEncoding(encodings == Encodings.DICTIONARY)
        .withByteStreamSplitEncoding(delta)
        .withDictionaryPageSize(6 * pageRows)
        .withPageRowCountLimit(pageRows)
        .withMinRowCountForPageSizeCheck(1)
        .build();
  }

  private static double nullShare(long seed) {
    return new double[] {0, 0.3, 0.002, 0.98}[(int) (seed % 4)];
  }

  private static void fill(Group group, Random random, double nullShare) {
    for (Type field : group.getType().getFields()) {
      int count =
          switch (field.getRepetition()) {
            case REQUIRED -> 1;
            case OPTIONAL -> random.nextDouble() < nullShare ? 0 : 1;
            case REPEATED -> random.nextInt(5);
          };
      for (int i = 0; i < count; i++) {
        if (field.isPrimitive()) {
          // Most values come from a few seeds, so that dictionaries and compression pay.
          long seed = random.nextInt(4) == 0 ? random.nextLong() : random.nextInt(5) * 987654321L;
          addValue(group, field.asPrimitiveType(), new Random(seed));
        } else if (field.getName().equals("mllib")) {
          fillVector(group.addGroup("mllib"), random);
        } else {
          fill(group.addGroup(field.getName()), random, nullShare);
        }
      }
    }
  }

  private static void fillVector(Group vector, Random random) {
    boolean dense = random.nextBoolean();
    int size = random.nextInt(6);
    vector.add("type", dense ? 1 : 0);
    Group values = vector.addGroup("values");
    Group indices = dense ? null : vector.append("size", size).addGroup("indices");
    for (int i = 0; i < size; i++) {
      if (dense || random.nextBoolean()) {
        values.addGroup(0).add(0, random.nextGaussian());
        if (!dense) {
          indices.addGroup(0).add(0, i);
        }
      }
    }
  }

  private static void addValue(Group group, PrimitiveType type, Random random) {
    String name = type.getName();
    double[] odd = {Double.NaN, Double.NEGATIVE_INFINITY, -0.0, Double.MIN_VALUE};
    double real = random.nextInt(20) == 0 ? odd[random.nextInt(4)] : random.nextGaussian() * 1e6;
    switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> group.add(name, random.nextInt(3) == 0);
      case FLOAT -> group.add(name, (float) real);
      case DOUBLE -> group.add(name, real);
      case INT32 -> group.add(name, whole(type, 31, random).intValue());
      case INT64 -> group.add(name, whole(type, 63, random).longValue());
      case INT96 -> {
        ByteBuffer time = ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN);
        time.putLong(random.nextLong(86_400_000_000_000L))
            .putInt(2_400_000 + random.nextInt(99_999));
        group.add(name, Binary.fromConstantByteArray(time.array()));
      }
      default -> group.add(name, bytes(type, random));
    }
  }

  private static Binary bytes(PrimitiveType type, Random random) {
    if (!(type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation)) {
      return Binary.fromString(random.nextInt(9) == 0 ? "" : "Zürich " + random.nextInt(100_000));
    }
    BigInteger unscaled = whole(type, 0, random);
    byte[] shortest = unscaled.toByteArray();
    byte[] padded = new byte[Math.max(type.getTypeLength(), shortest.length)];
    Arrays.fill(padded, (byte) (unscaled.signum() < 0 ? -1 : 0));
    System.arraycopy(shortest, 0, padded, padded.length - shortest.length, shortest.length);
    return Binary.fromConstantByteArray(padded);
  }

  /** A number of any length that the type allows. */
  private static BigInteger whole(PrimitiveType type, int storedBits, Random random) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    int bits = type.getName().equals("millis") ? 50 : storedBits;
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      bits = BigInteger.TEN.pow(decimal.getPrecision()).bitLength() - 1;
    } else if (logical instanceof IntLogicalTypeAnnotation integer) {
      if (!integer.isSigned()) {
        return new BigInteger(integer.getBitWidth(), random);
      }
      bits = integer.getBitWidth() - 1;
    }
    BigInteger size = new BigInteger(random.nextBoolean() ? bits : random.nextInt(bits), random);
    return random.nextBoolean() ? size : size.not();
  }
}
