package io.tailbound.simulation;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads and checks a model file. */
public final class ModelFile {
  /** The largest value that a line may draw. Its square, which scans sum, still fits a double. */
  private static final double MAX_REACH = 1e150;

  /** With a larger Clayton theta, the lines are as good as perfectly dependent. */
  private static final double MAX_THETA = 1000;

  /** The most lines of a model, whose correlations grow with the square of their number. */
  private static final int MOST_LINES = 5000;

  private ModelFile() {}

  public static Model read(Node root) {
    if (root.isMap() && root.has("events")) {
      throw root.error(
          "an event loss table serves simulate, but not a study. Give the lines' laws, or draw"
              + " years with simulate and study that table.");
    }
    root.allow("format_version", "lines", "copula", "gaussian");
    checkVersion(root);
    if (root.has("gaussian")) {
      if (root.has("lines") || root.has("copula")) {
        throw root.error("'gaussian' is a whole model. Remove it, or remove 'lines' and 'copula'.");
      }
      return gaussian(root.get("gaussian"));
    }
    Map<String, Node> entries = root.get("lines").entries();
    List<String> names = List.copyOf(entries.keySet());
    checkNames(root.get("lines"), names);
    List<ModelLine> lines = new ArrayList<>();
    entries.forEach((name, line) -> lines.add(line(name, line)));
    Node copula = root.find("copula");
    return new Model(lines, copula == null ? new Copula.Independent() : copula(copula, names));
  }

  public static void checkVersion(Node root) {
    Node version = root.find("format_version");
    if (version != null) {
      version.number(v -> v == 1, "1, the only format that this version of tailbound reads");
    }
  }

  private static void checkNames(Node node, List<String> names) {
    if (names.isEmpty() || names.size() > MOST_LINES) {
      throw node.error(
          "must name from 1 to %s lines, but names %s."
              .formatted(Numbers.count(MOST_LINES), Numbers.count(names.size())));
    }
    Map<String, String> seen = new HashMap<>();
    for (String name : names) {
      if (Names.key(name).isEmpty()) {
        throw node.error("a line has no name. Give it one.");
      }
      String twin = seen.put(Names.key(name), name);
      if (twin != null) {
        throw node.error(
            "%s and %s would be the same column, as case and padding do not count. Rename one."
                .formatted(Names.quote(twin), Names.quote(name)));
      }
    }
  }

  private static ModelLine line(String name, Node node) {
    Law law = law(node);
    return checked(new ModelLine(name, law, node.get("expected_result").number()), node);
  }

  private static ModelLine checked(ModelLine line, Node node) {
    if (!(line.reach() < MAX_REACH)) {
      boolean logs = line.law() instanceof Law.Lognormal;
      String hint = logs ? ": mu and sigma describe the log of the loss." : ".";
      throw node.error(
          "line %s (%s) draws values too large to compute with. Check its parameters%s"
              .formatted(Names.quote(line.name()), line.law().describe(), hint));
    }
    return line;
  }

  private static Law law(Node node) {
    String kind =
        node.get("law").choice("normal", "lognormal", "generalized-pareto", "student-t", "gamma");
    return switch (kind) {
      case "normal" -> {
        node.allow("law", "expected_result", "mean", "sd");
        yield new Law.Normal(node.number("mean", 0), node.get("sd").positive());
      }
      case "lognormal" -> {
        node.allow("law", "expected_result", "mu", "sigma");
        yield new Law.Lognormal(node.number("mu", 0), node.get("sigma").positive());
      }
      case "generalized-pareto" -> {
        node.allow("law", "expected_result", "shape", "scale");
        yield new Law.GeneralizedPareto(
            node.get("shape").number(shape -> shape < 1, "below 1, or the law has no finite mean"),
            scale(node));
      }
      case "student-t" -> {
        node.allow("law", "expected_result", "df", "scale");
        yield new Law.StudentT(
            node.get("df").number(df -> df > 1, "above 1, or the law has no finite mean"),
            scale(node));
      }
      default -> {
        node.allow("law", "expected_result", "shape", "scale");
        yield new Law.Gamma(
            node.get("shape").number(shape -> shape >= 1e-6 && shape <= 1e6, "from 1e-6 to 1e6"),
            scale(node));
      }
    };
  }

  private static double scale(Node law) {
    return law.has("scale") ? law.get("scale").positive() : 1;
  }

  private static Copula copula(Node node, List<String> names) {
    if (node.isText()) {
      if (!Names.key(node.text()).equals("independent")) {
        throw node.expected("a kind with its parameters, such as {kind: clayton, theta: 2}");
      }
      return new Copula.Independent();
    }
    return switch (node.get("kind").choice("independent", "gaussian", "t", "clayton")) {
      case "gaussian" -> {
        node.allow("kind", "correlation");
        yield new Copula.Gaussian(new MatrixEntry(node.get("correlation"), names).correlation());
      }
      case "t" -> {
        node.allow("kind", "correlation", "df");
        yield new Copula.TCopula(
            new MatrixEntry(node.get("correlation"), names).correlation(),
            node.get("df").number(df -> df >= 1, "at least 1"));
      }
      case "clayton" -> {
        node.allow("kind", "theta");
        yield new Copula.Clayton(
            node.get("theta")
                .number(
                    theta -> theta >= 1e-6 && theta <= MAX_THETA,
                    "from 1e-6 to 1000 (for 0, use the kind 'independent')"));
      }
      default -> {
        node.allow("kind");
        yield new Copula.Independent();
      }
    };
  }

  /** Reads a multivariate normal model, which equals normal losses under a Gaussian copula. */
  private static Model gaussian(Node node) {
    node.allow("lines", "mean", "covariance");
    List<String> names = node.get("lines").texts();
    checkNames(node.get("lines"), names);
    double[] mean = MatrixEntry.row(node.get("mean"), names.size());
    MatrixEntry.Covariance covariance = new MatrixEntry(node.get("covariance"), names).covariance();
    List<ModelLine> lines = new ArrayList<>();
    for (int i = 0; i < mean.length; i++) {
      Law loss = new Law.Normal(0, covariance.sds().get(i));
      lines.add(checked(new ModelLine(names.get(i), loss, mean[i]), node));
    }
    return new Model(lines, new Copula.Gaussian(covariance.correlation()));
  }
}
