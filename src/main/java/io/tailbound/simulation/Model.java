package io.tailbound.simulation;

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
    return ModelFile.read(location, files);
  }

  /** The lines' names, in the order of the table's columns. */
  public List<String> lines() {
    return lines.stream().map(ModelLine::name).toList();
  }

  List<ModelLine> laws() {
    return lines;
  }

  Copula copula() {
    return copula;
  }
}
