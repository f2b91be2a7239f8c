package io.tailbound.spark.source;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.spark.SparkFiles.Entry;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A table as it is stored, before any column has a meaning. */
public interface RawTable {
  /** Names the table in a message, with no credentials. */
  String name();

  /** One of parquet, csv, delta, table and dataset. */
  String format();

  /** The columns, whose names differ by more than case and padding. */
  List<RawColumn> columns();

  /** The files of a Parquet or CSV table. */
  List<Entry> files();

  /** The rows that pass the filter: the keys, then the numbers. Cells may be null or NaN. */
  Dataset<Row> select(Selection selection);

  default List<String> names() {
    return columns().stream().map(RawColumn::name).toList();
  }

  /** Finds a column without regard to case or padding. */
  default Optional<RawColumn> find(String name) {
    int index = Names.of(names()).find(name);
    return index < 0 ? Optional.empty() : Optional.of(columns().get(index));
  }

  /** Finds the column that a setting, such as scenarios.weight, names. */
  default RawColumn require(String name, String setting) {
    return columns()
        .get(Names.of(names()).require(name, "column", why -> refusal(setting + ": " + why)));
  }

  /** An error about this table. */
  default InputException refusal(String message) {
    return new InputException(name() + ": " + message);
  }
}
