package io.tailbound.problem;

import io.tailbound.input.DocumentBuilder;
import java.util.function.Consumer;

/** The part of a {@link ProblemBuilder} that sets the keys under {@code scenarios}. */
public final class ScenariosBuilder {
  private final DocumentBuilder keys;

  ScenariosBuilder(DocumentBuilder keys) {
    this.keys = keys;
  }

  /** Names a Parquet, CSV or Excel file, a folder or a glob. */
  public ScenariosBuilder path(String path) {
    keys.set("path", path);
    return this;
  }

  /** Names a catalog table, in place of a path. */
  public ScenariosBuilder table(String table) {
    keys.set("table", table);
    return this;
  }

  /** Says whether the table holds results, which is the default, or losses. */
  public ScenariosBuilder values(Values values) {
    keys.set("values", values);
    return this;
  }

  /** Names the column of scenario weights. */
  public ScenariosBuilder weight(String weight) {
    keys.set("weight", weight);
    return this;
  }

  /** Names the columns that are lines. */
  public ScenariosBuilder columns(String... names) {
    keys.setList("columns", names);
    return this;
  }

  /** Selects the columns that are lines. */
  public ScenariosBuilder columnsWhere(String column, String... values) {
    keys.section("columns").section("where").setList(column, values);
    return this;
  }

  /** Names the columns that are not lines. */
  public ScenariosBuilder exclude(String... names) {
    keys.setList("exclude", names);
    return this;
  }

  /** Selects the columns that are not lines. */
  public ScenariosBuilder excludeWhere(String column, String... values) {
    keys.section("exclude").section("where").setList(column, values);
    return this;
  }

  /** Keeps only the rows that meet a Spark SQL condition. */
  public ScenariosBuilder filter(String filter) {
    keys.set("filter", filter);
    return this;
  }

  /** Keeps only the rows that have one of these values in a column. Each call adds a condition. */
  public ScenariosBuilder where(String column, String... values) {
    keys.section("where").setList(column, values);
    return this;
  }

  /** Names the sheet of a workbook that holds the table. */
  public ScenariosBuilder sheet(String sheet) {
    keys.set("sheet", sheet);
    return this;
  }

  /** Names a place for a reshaped copy of the table. */
  public ScenariosBuilder scratch(String scratch) {
    keys.set("scratch", scratch);
    return this;
  }

  /** Describes a table with a row per scenario, line and event: the key {@code long}. */
  public ScenariosBuilder longTable(Consumer<LongTableBuilder> settings) {
    settings.accept(new LongTableBuilder(keys.section("long")));
    return this;
  }

  /** Describes an Oasis sample period loss table. */
  public ScenariosBuilder ord(Consumer<OrdBuilder> settings) {
    settings.accept(new OrdBuilder(keys.section("ord")));
    return this;
  }

  /** Gives the decimal mark of a CSV file, "." or ",". */
  public ScenariosBuilder decimal(String decimal) {
    keys.set("decimal", decimal);
    return this;
  }

  /** Gives the character set of a CSV file, such as windows-1251. */
  public ScenariosBuilder encoding(String encoding) {
    keys.set("encoding", encoding);
    return this;
  }

  /** The keys under {@code scenarios.long}. */
  public static final class LongTableBuilder {
    private final DocumentBuilder keys;

    private LongTableBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Names the columns that together tell one scenario from another. */
    public LongTableBuilder scenario(String... columns) {
      keys.setList("scenario", columns);
      return this;
    }

    /** Names the columns that together tell one occurrence from another within a scenario. */
    public LongTableBuilder event(String... columns) {
      keys.setList("event", columns);
      return this;
    }

    /** Names the column that holds each row's line, or is "_file" for one file per line. */
    public LongTableBuilder line(String line) {
      keys.set("line", line);
      return this;
    }

    /** Names the column that holds each row's amount. */
    public LongTableBuilder value(String value) {
      keys.set("value", value);
      return this;
    }

    /** Adds a column, times a factor, to each row's amount. */
    public LongTableBuilder value(String column, double factor) {
      keys.section("value").set(column, factor);
      return this;
    }

    /** Gives the number of scenarios, including those that have no row. */
    public LongTableBuilder count(long count) {
      keys.set("count", count);
      return this;
    }
  }

  /** The keys under {@code scenarios.ord}. */
  public static final class OrdBuilder {
    private final DocumentBuilder keys;

    private OrdBuilder(DocumentBuilder keys) {
      this.keys = keys;
    }

    /** Gives the number of periods, including those that have no loss. */
    public OrdBuilder periods(int periods) {
      keys.set("periods", periods);
      return this;
    }

    /** Gives the number of samples of each period. */
    public OrdBuilder samples(int samples) {
      keys.set("samples", samples);
      return this;
    }
  }
}
