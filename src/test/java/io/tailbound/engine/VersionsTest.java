package io.tailbound.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailbound.input.InputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VersionsTest {
  @Test
  void theVersionIsThatOfTheBuild() {
    assertThat(Path.of("pom.xml"))
        .content()
        .containsIgnoringWhitespaces(
            "<artifactId>tailbound</artifactId><version>" + Versions.tailbound() + "</version>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.5.0", "3.5.2-amzn-1", "4.0.0-preview2", "4.12.1"})
  void theseSparksAreSupported(String version) {
    assertThat(Versions.checkSpark(version)).isEqualTo(version);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.4.8", "3.4.4", "5.0.0"})
  void theseAreNot(String version) {
    assertThatThrownBy(() -> Versions.checkSpark(version))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(version, "3.5 and 4.x");
  }
}
