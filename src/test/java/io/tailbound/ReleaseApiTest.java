package io.tailbound;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiMethod;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A Java program written against the release still compiles and links, as japicmp judges it.
 *
 * <p>The baseline is the source of the promised signatures and of nothing else. So the comparison
 * needs neither the release's jar nor git's history, and leaves internal members free to change.
 */
class ReleaseApiTest {
  private static final Path BASELINE = Path.of("src/test/resources/release/api");

  @TempDir Path folder;

  @Test
  void everyPromisedSignatureIsKept() throws IOException, URISyntaxException {
    Path today =
        Path.of(Tailbound.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PUBLIC);
    options.setNoAnnotations(true);

    List<JApiClass> promised =
        new JarArchiveComparator(options)
            .compare(jar("release", compileBaseline()), jar("today", today)).stream()
                .filter(type -> type.getChangeStatus() != JApiChangeStatus.NEW)
                .toList();

    assertThat(promised).as("the types of the release").hasSize(19);
    assertThat(promised.stream().flatMap(ReleaseApiTest::breaks)).isEmpty();
  }

  private static Stream<String> breaks(JApiClass type) {
    String name = type.getFullyQualifiedName();
    List<String> breaks = new ArrayList<>();
    if (isBroken(type)) {
      breaks.add(name + " " + changes(type));
    }
    for (JApiMethod method : type.getMethods()) {
      if (isBroken(method)) {
        breaks.add(name + "." + method.getName() + " " + changes(method));
      }
    }
    type.getFields().stream()
        .filter(ReleaseApiTest::isBroken)
        .forEach(field -> breaks.add(name + "." + field.getName() + " " + changes(field)));
    return breaks.stream();
  }

  private static boolean isBroken(JApiCompatibility element) {
    return !element.isBinaryCompatible() || !element.isSourceCompatible();
  }

  private static List<?> changes(JApiCompatibility element) {
    return element.getCompatibilityChanges().stream().map(change -> change.getType()).toList();
  }

  private Path compileBaseline() throws IOException {
    Path classes = folder.resolve("classes");
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    try (Stream<Path> sources = Files.list(BASELINE)) {
      sources.forEach(source -> arguments.add(source.toString()));
    }
    run("javac", arguments.toArray(String[]::new));
    return classes;
  }

  private JApiCmpArchive jar(String name, Path classes) {
    Path jar = folder.resolve(name + ".jar");
    run("jar", "--create", "--no-compress", "--file=" + jar, "-C", classes.toString(), "io");
    return new JApiCmpArchive(jar.toFile(), name);
  }

  private static void run(String tool, String... arguments) {
    int exitCode =
        ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments);
    assertThat(exitCode).as("the exit code of " + tool).isZero();
  }
}
