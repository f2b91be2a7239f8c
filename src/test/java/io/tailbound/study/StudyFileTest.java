package io.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Models;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyFileTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      runs=0                         | runs
      runs=1000000                   | fit the driver
      sizes=[]                       | a list of sample sizes
      sizes=[1000, 1e3]              | twice
      sizes=[1,000]                  | sizes
      sizes=[100.5]                  | whole number
      truth_rows=-1                  | truth_rows
      size=[10]                      | sizes
      model=absent.yaml              | absent.yaml
      problem.scenarios.path=x.csv   | from the model or from this table, not both
      problem.bounds.step=0.1        | whole numbers
      problem.limits.capital.measure=var | on the VaR
      problem.lines.x6.max=1         | x6
      problem.limits.capital.alpha=99 | alpha
      """)
  void refusesABadSetting(String setting, String cause) {
    assertThatThrownBy(() -> Models.paperStudy("gaussian-free", setting))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void takesAModelInPlaceAndSortsTheSizes() {
    String json =
        """
        {"model": {"lines": {"a": {"law": "gamma", "shape": 2, "expected_result": 1}}},
         "problem": {"limits": [{"name": "capital", "alpha": 0.9, "max": 1}]},
         "sizes": [1e5, 100], "runs": 3}
        """;
    Study study = Study.read(json, Models.FILES, List.of());
    assertThat(study.sizes()).containsExactly(100L, 100_000L);
    assertThat(study.seed()).isEqualTo(1);
    assertThat(study.truthRows()).isEqualTo(10_000_000);
  }

  @Test
  void readsEveryStudyThatIsShipped() throws IOException {
    List<Path> studies = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("conf"))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".yaml")).toList()) {
        if (Files.readString(file).contains("\nsizes:")) {
          studies.add(file);
        }
      }
    }
    assertThat(studies)
        .hasSizeGreaterThan(10)
        .allSatisfy(
            file -> {
              Model model = Study.read(file.toString(), Models.FILES, List.of()).model();
              assertThat(model == null ? 0 : model.lines().size())
                  .isEqualTo(file.endsWith("cat-study.yaml") ? 0 : 5);
            });
  }
}
