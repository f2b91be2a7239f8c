package io.tailbound;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the directions that docs/architecture.md gives. */
class ArchitectureTest {
  /** Each package may use only those before it. */
  private static final List<String> PACKAGES =
      List.of(
          "input..",
          "parquet..",
          "problem..",
          "linalg..",
          "table..",
          "scan..",
          "ascent..",
          "simplex..",
          "canonical..",
          "certificate..",
          "solver..",
          "branching..",
          "result..",
          "inference..",
          "analysis..",
          "storage..",
          "source..",
          "layout..",
          "engine",
          "engine.local..",
          "engine.spark..",
          "simulation..",
          "study..",
          "report..",
          "",
          "cli..");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.tailbound");

  private static String[] full(List<String> packages) {
    return packages.stream()
        .map(name -> name.isEmpty() ? "io.tailbound" : "io.tailbound." + name)
        .toArray(String[]::new);
  }

  @Test
  void packagesUseOnlyThoseBeforeThem() {
    for (int first = 1; first < PACKAGES.size(); first++) {
      noClasses()
          .that()
          .resideInAnyPackage(full(PACKAGES.subList(0, first)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(full(PACKAGES.subList(first, PACKAGES.size())))
          .check(CLASSES);
    }
  }

  @Test
  void theSolverAndTheRulesOfReadingKnowNothingOfSparkButItsAlgebra() {
    noClasses()
        .that()
        .resideInAnyPackage(full(PACKAGES.subList(0, PACKAGES.indexOf("engine.spark.."))))
        .and()
        .haveNameNotMatching(".*\\.linalg\\.Algebra.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark..")
        .check(CLASSES);
  }

  @Test
  void sparkSqlIsUsedOnlyByItsEngineTheSimulatorAndTheEntryPoints() {
    noClasses()
        .that()
        .resideOutsideOfPackages(full(List.of("engine.spark..", "simulation..", "", "cli..")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark.sql..")
        .check(CLASSES);
  }

  /** A platform that isolates user code has no TaskContext, and runs only the portable code. */
  @Test
  void onlyTheSparkEngineAsksSparkAboutItsTask() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.tailbound.engine.spark..")
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("org.apache.spark.TaskContext")
        .check(CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void neitherEngineUsesTheOther() {
    noClasses()
        .that()
        .resideInAPackage("io.tailbound.engine.spark..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.tailbound.engine.local..")
        .check(CLASSES);
  }

  @Test
  void readingKnowsNothingOfTheSolver() {
    noClasses()
        .that()
        .resideInAnyPackage(full(List.of("storage..", "source..", "layout..", "engine..")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(full(List.of("ascent..", "canonical..", "certificate..", "solver..")))
        .check(CLASSES);
  }
}
