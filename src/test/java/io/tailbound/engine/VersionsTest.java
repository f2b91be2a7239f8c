package io.tailbound.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tailbound.input.InputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
  @CsvSource({"3.5.10, 25, true", "4.1.4, 23, true", "4.1.4, 21, false", "4.10.0, 25, false"})
  void onlyAnOlderSparkOnANewerJavaIsRefused(String spark, int java, boolean refused) {
    Throwable refusal = catchThrowable(() -> Versions.checkJava(spark, java));

    assertThat(refusal instanceof InputException).isEqualTo(refused);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.4.8", "3.4.4", "5.0.0"})
  void theseAreNot(String version) {
    assertThatThrownBy(() -> Versions.checkSpark(version))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(version, "3.5 and 4.x");
  }
}
