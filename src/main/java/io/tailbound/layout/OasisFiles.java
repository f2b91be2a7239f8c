package io.tailbound.layout;

import io.tailbound.input.Credentials;
import io.tailbound.input.Decoding;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.storage.FileEntry;
import io.tailbound.storage.Storage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of an Oasis run that lie beside its loss table, or in the run's input folder. */
final class OasisFiles {
  /** Captures the perspective and summary level, such as gul_S2. Each has its own summary ids. */
  private static final Pattern LEVEL = Pattern.compile("(?i)(.*)_splt(?:[._][^/]*)?");

  /** The IP1 of ri_IP1_S1. A reinsurance level's inuring priorities share one summary-info file. */
  private static final Pattern INURING_PRIORITY = Pattern.compile("(?i)_IP\\d+(?=_S\\d+$)");

  private static final Pattern SAMPLES =
      Pattern.compile("\"number_of_samples\"\\s*:\\s*(\\d{1,9})\\b");

  /** The bytes of one record of periods.bin: a period and its weight. */
  private static final int PERIOD_RECORD = Integer.BYTES + Double.BYTES;

  /** In bytes. It has room for the most periods that {@link OasisPeriods} gives weights to. */
  private static final int LARGEST_PERIODS_FILE = 1 << 25;

  private final TableReader reader;
  private final List<String> folders = new ArrayList<>();
  private final List<String> levels;

  OasisFiles(TableReader reader) {
    this.reader = reader;
    RawTable table = reader.table();
    List<String> locations = table.files().stream().map(FileEntry::location).toList();
    levels = locations.stream().flatMap(OasisFiles::level).distinct().toList();
    if (levels.size() > 1) {
      throw table.refusal(
          "it spans the Oasis outputs %s, whose losses must not be added up. Name one of them."
              .formatted(Names.list(levels)));
    }
    if (!locations.isEmpty()) {
      String folder = parent(levels.isEmpty() ? locations.get(0) : levels.get(0));
      folders.add(folder);
      if (folder.matches("(.*/)?output/")) {
        String run = parent(folder.substring(0, folder.length() - 1));
        folders.addAll(List.of(run, run + "input/", run + "static/"));
      }
    }
  }

  /** The samples of each period, from analysis_settings.json. */
  Optional<Integer> samples() {
    return find("analysis_settings.json")
        .map(file -> SAMPLES.matcher(Decoding.read(file, reader.files())))
        .filter(Matcher::find)
        .map(found -> Integer.valueOf(found.group(1)));
  }

  /** The number of periods, which is the second integer of occurrence.bin. */
  Optional<Long> periods() {
    return find("occurrence.bin")
        .map(file -> littleEndian(reader.files().head(file, 2L * Integer.BYTES)))
        .filter(header -> header.remaining() == 2 * Integer.BYTES)
        .map(header -> (long) header.getInt(Integer.BYTES));
  }

  /** The weight of every period, from periods.csv or periods.bin. */
  Optional<double[]> periodWeights() {
    return find("periods.csv")
        .map(file -> byPeriod(file, read(file, OasisFiles::csvWeights)))
        .or(() -> find("periods.bin").map(file -> byPeriod(file, binaryWeights(file))));
  }

  /** Each summary's grouping fields, joined, by its id. Empty without a summary-info file. */
  Map<Long, String> summaryNames() {
    return levels.stream()
        .flatMap(level -> Stream.of(level, INURING_PRIORITY.matcher(level).replaceFirst("")))
        .distinct()
        .flatMap(level -> Stream.of(level + "_summary-info.csv", level + "_summary-info.parquet"))
        .filter(reader.files()::exists)
        .findFirst()
        .map(file -> read(file, OasisFiles::names))
        .orElse(Map.of());
  }

  private static Map<Long, String> names(TableReader side) {
    RawTable info = side.table();
    RawColumn id = info.find("SummaryId").orElseGet(() -> info.require("summary_id", "its header"));
    List<RawColumn> fields =
        info.columns().stream()
            .filter(column -> !column.equals(id) && !column.name().equalsIgnoreCase("tiv"))
            .filter(column -> column.kind() != RawColumn.Kind.INDEX)
            .toList();
    Map<Long, String> names = new TreeMap<>();
    for (List<@Nullable Object> row : rows(side, fields, List.of(id))) {
      long number = (long) number(info, row, fields.size());
      String name =
          IntStream.range(0, fields.size())
              .mapToObj(field -> Names.clean(Objects.toString(row.get(field), "")))
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining("/"));
      if (names.put(number, name.isEmpty() ? Long.toString(number) : name) != null) {
        throw info.refusal(
            "summary_id %s is listed twice. Use the file as Oasis wrote it.".formatted(number));
      }
    }
    return names;
  }

  /** Pairs of a period and its weight. */
  private static List<double[]> csvWeights(TableReader side) {
    RawTable periods = side.table();
    List<RawColumn> columns =
        List.of(
            periods.require("period_no", "its header"), periods.require("weighting", "its header"));
    return rows(side, List.of(), columns).stream()
        .map(row -> new double[] {number(periods, row, 0), number(periods, row, 1)})
        .toList();
  }

  private List<double[]> binaryWeights(String file) {
    ByteBuffer records = littleEndian(reader.files().read(file, LARGEST_PERIODS_FILE));
    if (records.remaining() % PERIOD_RECORD != 0) {
      throw new InputException(Credentials.hide(file) + ": the file is cut short. Copy it again.");
    }
    List<double[]> pairs = new ArrayList<>();
    while (records.hasRemaining()) {
      pairs.add(new double[] {records.getInt(), records.getDouble()});
    }
    return pairs;
  }

  private static double[] byPeriod(String file, List<double[]> pairs) {
    double[] weights = new double[pairs.size()];
    Arrays.fill(weights, Double.NaN);
    for (double[] pair : pairs) {
      if (pair[0] >= 1 && pair[0] <= weights.length) {
        weights[(int) pair[0] - 1] = pair[1];
      }
    }
    if (!Arrays.stream(weights).allMatch(weight -> weight >= 0 && Double.isFinite(weight))) {
      throw new InputException(
          Credentials.hide(file) + ": list each period from 1 once, with a weight of at least 0.");
    }
    return weights;
  }

  private <T> T read(String file, Function<TableReader, T> content) {
    try (TableReader side = reader.openSideTable(ScenarioSource.at(file))) {
      return content.apply(side);
    }
  }

  private static List<List<@Nullable Object>> rows(
      TableReader side, List<RawColumn> keys, List<RawColumn> numbers) {
    return side.firstRows(new Projection(keys, numbers, List.of(), null), Integer.MAX_VALUE);
  }

  private static double number(RawTable table, List<@Nullable Object> row, int column) {
    if (row.get(column) instanceof Number number) {
      return number.doubleValue();
    }
    throw table.refusal("a row lacks its id. Use the file as Oasis wrote it.");
  }

  private Optional<String> find(String name) {
    return folders.stream()
        .map(folder -> Storage.child(folder, name))
        .filter(this::hasContent)
        .findFirst();
  }

  /** A user may have rights to a run's output, and not to its input. */
  private boolean hasContent(String file) {
    try {
      return reader.files().find(file).filter(found -> found.bytes() > 0).isPresent();
    } catch (InputException denied) {
      reader.log().warn("%s Any such file of the run is not used.".formatted(denied.getMessage()));
      return false;
    }
  }

  /** The location up to _splt, where a file or the folder of its parts is named so. */
  private static Stream<String> level(String location) {
    return Stream.of(location, parent(location).replaceFirst("/$", ""))
        .map(LEVEL::matcher)
        .filter(Matcher::matches)
        .map(found -> found.group(1))
        .limit(1);
  }

  private static String parent(String location) {
    return location.substring(0, location.lastIndexOf('/') + 1);
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
