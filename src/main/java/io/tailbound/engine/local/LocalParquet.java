package io.tailbound.engine.local;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.tailbound.engine.BlockSource;
import io.tailbound.engine.ParquetBlocks;
import io.tailbound.engine.local.LocalRunner.Piece;
import io.tailbound.input.Names;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.parquet.ParquetColumn;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.source.FileSet;
import io.tailbound.source.PartFooter;
import io.tailbound.source.PartFooters;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import io.tailbound.source.RowCondition;
import io.tailbound.source.TextColumns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads local Parquet files in place. A wide table is read again for each scan, so has no limit. It
 * is kept in the heap only if it fits and is slow to decode: Snappy is read as fast as a copy is
 * made.
 */
final class LocalParquet extends LocalReader {
  /** About the heap that a footer takes for each column of each row group, in bytes. */
  private static final int CHUNK_BYTES = 64;

  private final List<ParquetPart> parts;
  private final RawTable table;
  private List<RowCondition> where = List.of();

  LocalParquet(LocalEngine engine, FileSet set, List<String> folders, HeapAllowance heap) {
    super(engine, heap);
    parts =
        Threads.map(
            set.files().size(),
            index -> {
              ParquetPart part = ParquetPart.open(set.files().get(index).location());
              heap.take(
                  (long) CHUNK_BYTES
                      * part.footer().rowGroups().size()
                      * part.footer().columns().size());
              return part;
            });
    List<PartFooter> distinct =
        PartFooters.firstOfEach(parts.stream().map(ParquetPart::summary).iterator());
    PartFooters.requireAlike(set.name(), distinct);
    List<RawColumn> columns = columns(parts.get(0).footer(), distinct.get(0).index());
    for (String folder : folders) {
      boolean index = distinct.get(0).index().contains(folder);
      if (index
          || columns.stream()
              .anyMatch(column -> Names.key(column.name()).equals(Names.key(folder)))) {
        throw new NeedsSpark(
            "column " + Names.quote(folder) + " is a partition, and is in the files too");
      }
      columns.add(new RawColumn(folder, columns.size(), Kind.PARTITION, new JsonObject()));
    }
    table = engine.parquetTable(set, columns);
  }

  @Override
  public RawTable table() {
    return table;
  }

  @Override
  public void keepRows(List<RowCondition> conditions) {

    where = List.copyOf(conditions);
  }

  @Override
  void readRows(Projection projection, Predicate<List<@Nullable Object>> taker) {
    for (ParquetPart part : parts) {
      if (!readRows(part, projection, taker)) {
        return;
      }
    }
  }

  /** The columns of the conditions are read first, and the file's name takes its place later. */
  private boolean readRows(
      ParquetPart part, Projection projection, Predicate<List<@Nullable Object>> taker) {
    int fileAt = projection.keys().indexOf(RawColumn.FILE);
    String file = FileSet.stem(part.location());
    List<RawColumn> keys =
        Stream.concat(where.stream().map(RowCondition::column), projection.keys().stream())
            .filter(column -> !column.equals(RawColumn.FILE))
            .toList();
    return part.readRows(
        storedNames(keys),
        storedNumbers(projection),
        row -> {
          for (int i = 0; i < where.size(); i++) {
            if (row.get(i) == null || !where.get(i).values().contains(String.valueOf(row.get(i)))) {
              return true;
            }
          }
          if (fileAt >= 0) {
            row.add(where.size() + fileAt, file);
          }
          return taker.test(where.isEmpty() ? row : row.subList(where.size(), row.size()));
        });
  }

  @Override
  List<BlockSource> readBlocks(Projection projection) {
    List<RawColumn> keys =
        projection.keys().stream().filter(column -> !column.equals(RawColumn.FILE)).toList();
    Map<String, Set<String>> conditions = new HashMap<>();
    where.forEach(condition -> conditions.put(storedKey(condition.column()), condition.values()));
    return RowGroupRun.of(
        parts,
        new ParquetBlocks.Selection(
            keys.stream().map(this::storedKey).toList(),
            projection.keys().indexOf(RawColumn.FILE),
            storedNumbers(projection),
            conditions));
  }

  private String storedKey(RawColumn column) {
    ParquetColumn stored = parts.get(0).footer().columns().get(column.position());
    if (!ParquetBlocks.readsAsKey(stored)) {
      throw ParquetPart.needsSpark(stored);
    }
    return stored.name();
  }

  @Override
  Runner readWide(Projection projection, WideSchema schema) {
    List<String> numbers = storedNumbers(projection);
    List<RawColumn> text = projection.presumedText();
    if (!text.isEmpty()) {
      Projection sample = new Projection(text, List.of(), List.of(), null);
      TextColumns.requireNoNumbers(table, text, firstRows(sample, TextColumns.SAMPLED_ROWS));
    }
    long rows = parts.stream().mapToLong(part -> part.footer().rows()).sum();
    // The samples of a period must stay in one partition, so such a file is not cut.
    long most = schema.hasPeriods() ? rows : rows / LocalRunner.piecesFor(schema, rows) + 1;
    boolean fits = heap.copy().tryTake(Math.round((double) rows * Double.BYTES * numbers.size()));
    List<Piece> pieces = new ArrayList<>();
    for (ParquetPart part : parts) {
      boolean kept = fits && (!where.isEmpty() || part.footer().isSlowToDecompress());
      Consumer<Piece> add = piece -> pieces.add(kept ? new KeptPiece(part, piece) : piece);
      if (!where.isEmpty()) {
        add.accept(sink -> new ChosenRows(sink).send(taker -> readRows(part, projection, taker)));
        continue;
      }
      long own = part.footer().rows();
      long count = own == 0 ? 0 : (own - 1) / most + 1;
      for (long piece = 0; piece < count; piece++) {
        long from = own * piece / count;
        long to = own * (piece + 1) / count;
        add.accept(sink -> part.send(numbers, from, to, sink));
      }
    }
    if (pieces.isEmpty()) {
      pieces.add(sink -> true);
    }
    return new LocalRunner(schema, pieces, rows);
  }

  @Override
  public Runner sparse(Projection projection, WideSchema schema) {
    List<String> columns = new ArrayList<>(storedNames(projection.numbers()));
    for (String events : storedNames(projection.keys())) {
      if (parts.get(0).column(events).kind() != ParquetColumn.Kind.BINARY) {
        throw ParquetPart.needsSpark(parts.get(0).column(events));
      }
      columns.add(events);
    }
    return StoredCells.runner(parts, columns, schema);
  }

  private List<String> storedNumbers(Projection projection) {
    for (RawColumn column : projection.numbers()) {
      ParquetColumn stored = parts.get(0).footer().columns().get(column.position());
      if (!stored.kind().isNumber()) {
        throw ParquetPart.needsSpark(stored);
      }
    }
    return storedNames(projection.numbers());
  }

  /** The names as the files spell them. Parts may hold their columns in different orders. */
  private List<String> storedNames(List<RawColumn> columns) {
    List<ParquetColumn> stored = parts.get(0).footer().columns();
    return columns.stream().map(column -> stored.get(column.position()).name()).toList();
  }

  private static List<RawColumn> columns(ParquetFooter footer, List<String> index) {
    Map<String, JsonObject> fields = sparkFields(footer);
    List<RawColumn> columns = new ArrayList<>();
    for (ParquetColumn stored : footer.columns()) {
      JsonObject field = fields.getOrDefault(stored.name(), new JsonObject());
      Kind kind = kindOf(stored);
      // Spark stores its intervals as plain integers, and says what they are only in its schema.
      if (kind == Kind.NUMBER && String.valueOf(field.get("type")).matches("\"interval.*|\\{.*")) {
        throw ParquetPart.needsSpark(stored);
      }
      JsonObject metadata =
          field.get("metadata") instanceof JsonObject given ? given : new JsonObject();
      kind = index.contains(stored.name()) ? Kind.INDEX : kind;
      columns.add(new RawColumn(Names.clean(stored.name()), columns.size(), kind, metadata));
    }
    return columns;
  }

  private static Kind kindOf(ParquetColumn column) {
    return switch (column.kind()) {
      case INTEGER, FLOATING, DECIMAL -> Kind.NUMBER;
      case TEXT -> Kind.TEXT;
      case DATE, TIMESTAMP -> Kind.DATE;
      case VECTOR -> Kind.VECTOR;
      case BOOLEAN, BINARY -> Kind.OTHER;
      // It may be a line in a type that we cannot read, such as float16, so it is not left out.
      case OTHER -> throw ParquetPart.needsSpark(column);
    };
  }

  /** The fields of the schema that Spark stores in a footer, by name; none from other writers. */
  private static Map<String, JsonObject> sparkFields(ParquetFooter footer) {
    String schema = footer.metadata().getOrDefault(ParquetFooter.SPARK_SCHEMA, "{fields: []}");
    Map<String, JsonObject> fields = new HashMap<>();
    try {
      for (JsonElement field :
          JsonParser.parseString(schema).getAsJsonObject().getAsJsonArray("fields")) {
        fields.put(field.getAsJsonObject().get("name").getAsString(), field.getAsJsonObject());
      }
    } catch (RuntimeException notAsSparkWritesIt) {
      throw new NeedsSpark("the schema that Spark stored in the footer is of an unknown form");
    }
    return fields;
  }
}
