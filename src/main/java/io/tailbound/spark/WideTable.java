package io.tailbound.spark;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * A source brought into the one shape that the runners read. Its cells are not yet checked.
 *
 * @param data by position: a column of any numeric type for each line, or one array column that
 *     holds all the lines, or one struct of their indices and values where the rest are 0; then the
 *     weight, if weighted; then the period as a long, if hasPeriods
 * @param weight the name of the weight column, for messages; empty when all rows weigh the same
 * @param name names the table in a message, with no credentials
 */
public record WideTable(
    Dataset<Row> data, List<String> lines, String weight, boolean hasPeriods, String name) {
  public boolean weighted() {
    return !weight.isEmpty();
  }
}
