package io.tailbound.simulation;

import com.google.gson.JsonObject;
import io.tailbound.engine.Engine;
import io.tailbound.engine.local.RowOutput;
import io.tailbound.engine.local.RowOutput.CellType;
import io.tailbound.engine.local.RowOutput.Heading;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.input.Document;
import io.tailbound.input.Node;
import io.tailbound.layout.EventLossReader;
import io.tailbound.layout.EventLossTable;
import io.tailbound.layout.TableReader;
import io.tailbound.problem.EventsSection;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.simulation.EventYears.Hit;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Spliterators;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;

/** Draws years from an event loss table, as a long table that keeps the events. */
public final class EventSimulation {
  private static final Pattern TABLE_NAME =
      Pattern.compile("(?is).*\\.((csv|tsv|tab|psv)(\\.gz)?|xls[xmb]?|parquet|parq|pq)");

  private final EventYears years;
  private final boolean asFloat;
  private final List<String> warnings;

  private EventSimulation(EventYears years, boolean asFloat, List<String> warnings) {
    this.years = years;
    this.asFloat = asFloat;
    this.warnings = warnings;
  }

  /** The event loss table that is at a location, or that a model file there names under events. */
  public static Optional<EventsSection> find(String location, Storage files) {
    boolean table =
        !Document.isInline(location)
            && (TABLE_NAME.matcher(location).matches()
                || files.find(location).filter(FileEntry::folder).isPresent());
    if (table) {
      return Optional.of(EventsSection.at(ScenarioSource.at(location)));
    }
    Node root = Document.read(location, files, List.of());
    if (!root.isMap() || !root.has("events")) {
      return Optional.empty();
    }
    ModelFile.checkVersion(root);
    return Optional.of(
        EventsSection.read(root.allow("format_version", "events").get("events"), files));
  }

  /** Reads the table. No year is drawn yet. */
  public static EventSimulation open(
      Engine engine, EventsSection events, long years, long seed, boolean asFloat) {
    ScenarioSource source = events.source();
    try (TableReader reader = engine.reading(source, () -> engine.open(source))) {
      EventLossTable table = engine.reading(source, () -> EventLossReader.read(reader, events));
      boolean tooLarge =
          table.events().stream()
              .flatMap(event -> event.losses().stream())
              .anyMatch(loss -> Math.max(loss.mean(), loss.exposure()) > Float.MAX_VALUE);
      if (asFloat && tooLarge) {
        throw reader.table().refusal("it has losses too large for a float. Leave out --float.");
      }
      return new EventSimulation(
          new EventYears(table, years, seed), asFloat, reader.log().warnings());
    }
  }

  public EventYears years() {
    return years;
  }

  /** The warnings of reading the table. */
  public List<String> warnings() {
    return warnings;
  }

  /** The columns. The first says in its metadata how many years there are. */
  public List<Heading> headings() {
    JsonObject count = new JsonObject();
    count.addProperty(EventLossTable.YEARS, years.years());
    List<Heading> headings =
        new ArrayList<>(
            List.of(
                new Heading("year", CellType.LONG, count),
                new Heading("occurrence", CellType.LONG),
                new Heading("event", CellType.STRING),
                new Heading("line", CellType.STRING),
                new Heading("loss", asFloat ? CellType.FLOAT : CellType.DOUBLE)));
    years.labels().forEach(label -> headings.add(new Heading(label, CellType.STRING)));
    return headings;
  }

  /** The rows as a lazy table on Spark. */
  public Dataset<Row> table(SparkSession spark) {
    StructType schema = new StructType();
    for (Heading heading : headings()) {
      schema = schema.add(heading.name(), DataType.fromDDL(heading.type().name()), false);
    }
    int partitions = years.partitions();
    Sessions.shipJar(spark);
    return spark
        .range(0, partitions, 1, partitions)
        .flatMap(new Drawing(years, partitions, asFloat), Encoders.row(schema))
        .withMetadata("year", Metadata.fromJson(headings().get(0).metadata().toString()));
  }

  /** Writes the same rows into a local folder, with no Spark session. */
  public void write(ParquetFolder folder) {
    int partitions = years.partitions();
    RowOutput.write(
        folder,
        headings(),
        partitions,
        index -> rows(years.partition(index, partitions), asFloat).iterator());
  }

  /** The first rows, up to so many. */
  public List<List<Object>> head(int most) {
    return rows(years.partition(0, 1), asFloat).limit(most).toList();
  }

  private static Stream<List<Object>> rows(Iterator<Hit> hits, boolean asFloat) {
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(hits, 0), false)
        .map(
            hit -> {
              Number loss = asFloat ? (Number) (float) hit.loss() : (Number) hit.loss();
              List<Object> row =
                  new ArrayList<>(
                      List.of(hit.year(), (long) hit.occurrence(), hit.event(), hit.line(), loss));
              row.addAll(hit.labels());
              return row;
            });
  }

  private static final class Drawing implements FlatMapFunction<Long, Row> {
    private static final long serialVersionUID = 1L;

    private final EventYears years;
    private final int partitions;
    private final boolean asFloat;

    Drawing(EventYears years, int partitions, boolean asFloat) {
      this.years = years;
      this.partitions = partitions;
      this.asFloat = asFloat;
    }

    @Override
    public Iterator<Row> call(Long partition) {
      return rows(years.partition(partition.intValue(), partitions), asFloat)
          .map(row -> RowFactory.create(row.toArray()))
          .iterator();
    }
  }
}
