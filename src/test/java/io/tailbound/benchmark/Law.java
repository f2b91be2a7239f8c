package io.tailbound.benchmark;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** The kinds of table that are measured, each with a problem whose limit binds. */
enum Law {
  /** The paper's Gaussian case. */
  GAUSSIAN {
    @Override
    Sampler sampler(int lines) {
      double[][] covariance = {
        {4.490, -0.377, 0.059, 0.585, -1.709},
        {-0.377, 6.109, -1.300, 0.229, 1.380},
        {0.059, -1.300, 7.059, -1.401, 0.210},
        {0.585, 0.229, -1.401, 8.400, -1.250},
        {-1.709, 1.380, 0.210, -1.250, 19.934}
      };
      double[][] root =
          new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance)).getL().getData();
      return (random, row) -> {
        for (int line = 0; line < row.length; line++) {
          row[line] = random.nextGaussian();
        }
        for (int line = row.length - 1; line >= 0; line--) {
          double result = 1;
          for (int other = 0; other <= line; other++) {
            result += root[line][other] * row[other];
          }
          row[line] = result;
        }
      };
    }
  },

  /** The paper's five laws, independent. */
  FIVE_LAWS {
    @Override
    Sampler sampler(int lines) {
      double[] lognormalMeans = {Math.exp(1.7 * 1.7 / 2), Math.exp(1.3 * 1.3 / 2)};
      return (random, row) -> {
        row[0] = 1 + 1 / 0.55 - (Math.exp(0.45 * random.nextExponential()) - 1) / 0.45;
        row[1] = 1 + 1 / 0.75 - (Math.exp(0.25 * random.nextExponential()) - 1) / 0.25;
        row[2] = 1 + lognormalMeans[0] - Math.exp(1.7 * random.nextGaussian());
        row[3] = 1 + lognormalMeans[1] - Math.exp(1.3 * random.nextGaussian());
        row[4] = 1 - 6 * random.nextGaussian();
      };
    }
  },

  /** Lognormal losses with a common factor. Each line has a mean result near 1 and an sd near 5. */
  HEAVY_TAILS {
    @Override
    Sampler sampler(int lines) {
      RandomGenerator terms = new SplittableRandom(1);
      double[] sigma = terms.doubles(lines, 0.8, 1.3).toArray();
      double[] loading = terms.doubles(lines, 0.45, 0.7).toArray();
      double[] mean = terms.doubles(lines, 0.8, 1.2).toArray();
      double[] own = new double[lines];
      double[] scale = new double[lines];
      for (int line = 0; line < lines; line++) {
        own[line] = Math.sqrt(1 - loading[line] * loading[line]);
        scale[line] = terms.nextDouble(4, 6) / Math.sqrt(Math.expm1(sigma[line] * sigma[line]));
      }
      return (random, row) -> {
        double factor = random.nextGaussian();
        for (int line = 0; line < lines; line++) {
          double score = loading[line] * factor + own[line] * random.nextGaussian();
          double loss = Math.exp(sigma[line] * (score - sigma[line] / 2));
          row[line] = mean[line] - scale[line] * (loss - 1);
        }
      };
    }

    @Override
    String problem(int lines) {
      return "bounds: {max: " + 30.0 / lines + "}\n" + super.problem(lines);
    }
  },

  /** Towers of five layers on Pareto perils. Most losses are none or total, so rows tie. */
  LAYERS {
    private static final int TOWER = 5;
    private static final double HIT = 0.1;

    @Override
    Sampler sampler(int lines) {
      return (random, row) -> {
        double loss = 0;
        for (int line = 0; line < lines; line++) {
          if (line % TOWER == 0) {
            loss = HIT / (1 - random.nextDouble());
          }
          row[line] = Math.min(1, Math.max(0, loss / attachment(line) - 1));
        }
      };
    }

    private int attachment(int line) {
      return 1 << (line % TOWER);
    }

    @Override
    String problem(int lines) {
      RandomGenerator terms = new SplittableRandom(1);
      double[] premiums =
          IntStream.range(0, lines)
              .mapToDouble(line -> HIT * Math.log(2) / attachment(line) * terms.nextDouble(1.3, 2))
              .toArray();
      return losses(premiums, 2);
    }
  };

  /** Draws one scenario. */
  interface Sampler {
    void draw(RandomGenerator random, double[] row);
  }

  abstract Sampler sampler(int lines);

  /** A problem file that names no table. */
  String problem(int lines) {
    return "limits: [{name: capital, alpha: 0.99, max: 100}]\n";
  }

  static String lineName(int line) {
    return "line_" + (line + 1);
  }

  /** A problem on losses, with shares of at most 1. Its first line is the scenarios section. */
  static String losses(double[] premiums, double capital) {
    return "scenarios: {values: losses}\nbounds: {max: 1}\nlines:\n"
        + IntStream.range(0, premiums.length)
            .mapToObj(line -> "  " + lineName(line) + ": {premium: " + premiums[line] + "}\n")
            .collect(Collectors.joining())
        + "limits: [{name: capital, alpha: 0.995, max: "
        + capital
        + "}]\n";
  }
}
