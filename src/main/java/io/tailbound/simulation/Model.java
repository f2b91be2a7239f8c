package io.tailbound.simulation;

import io.tailbound.input.Document;
import io.tailbound.input.FileAccess;
import java.io.Serializable;
import java.util.List;

/** What scenarios are drawn from: a law for each line, and the copula that joins them. */
public final class Model implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<ModelLine> lines;
  private final Copula copula;

  Model(List<ModelLine> lines, Copula copula) {
    this.lines = List.copyOf(lines);
    this.copula = copula;
  }

  /**
   * Reads a model file, or inline JSON.
   *
   * @throws io.tailbound.input.InputException if it is not a valid model
   */
  public static Model read(String location, FileAccess files) {
    return ModelFile.read(Document.read(location, files, List.of()));
  }

  /** The lines' names, in the order of the table's columns. */
  public List<String> lines() {
    return lines.stream().map(ModelLine::name).toList();
  }

  /** The mean of the column of the line at this position. */
  public double expectedResult(int line) {
    return lines.get(line).expectedResult();
  }

  /** The figures of one unit of each line held alone, with its VaR and CVaR at this level. */
  public List<LineProfile> profiles(double alpha) {
    return lines.stream().map(line -> line.profile(alpha)).toList();
  }

  /** The copula and its parameters, in words. */
  public String describeCopula() {
    return copula.describe();
  }

  List<ModelLine> laws() {
    return lines;
  }

  Copula copula() {
    return copula;
  }
}
