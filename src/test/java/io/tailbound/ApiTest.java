package io.tailbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.input.InputException;
import io.tailbound.problem.ProblemBuilder;
import io.tailbound.problem.Utility;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A type that a caller can reach is a promise, so none may join the API unnoticed. */
class ApiTest {
  private final Set<String> reached = new TreeSet<>();

  @Test
  void theDocsListJustTheTypesThatACallerMeets() throws IOException {
    Stream.of(Tailbound.class, Utility.class, InputException.class).forEach(this::reach);
    reached.add("io.tailbound.cli.Main");
    reach(ProblemBuilder.class);
    for (Method method : Tailbound.class.getMethods()) {
      reach(method.getGenericReturnType());
      Stream.of(method.getGenericParameterTypes()).forEach(this::reach);
    }

    Set<String> listed = new TreeSet<>();
    for (String row : Files.readAllLines(Path.of("docs/java.md"))) {
      if (row.startsWith("| `io.tailbound")) {
        String[] cells = row.split("\\|", -1);
        String prefix = cells[1].strip().replace("`", "") + ".";
        Pattern.compile("`(.+?)`")
            .matcher(cells[2])
            .results()
            .forEach(type -> listed.add(prefix + type.group(1)));
      }
    }
    assertThat(listed).isEqualTo(reached);
  }

  private void reach(Type type) {
    if (type instanceof ParameterizedType generic) {
      Stream.of(generic.getActualTypeArguments()).forEach(this::reach);
    } else if (type instanceof Class<?> found
        && found.getName().startsWith("io.tailbound.")
        && reached.add(found.getCanonicalName())) {
      reachMembers(found);
    }
  }

  private void reachMembers(Class<?> found) {
    if (found.getSimpleName().endsWith("Builder")) {
      Stream.of(found.getMethods())
          .flatMap(method -> Stream.of(method.getGenericParameterTypes()))
          .forEach(this::reach);
    } else if (found.isRecord()) {
      Stream.of(found.getRecordComponents())
          .filter(component -> !component.getName().equals("problem"))
          .map(RecordComponent::getGenericType)
          .forEach(this::reach);
      Stream.of(found.getMethods())
          .filter(method -> Set.of("interval", "finding").contains(method.getName()))
          .forEach(method -> reach(method.getGenericReturnType()));
    }
  }
}
