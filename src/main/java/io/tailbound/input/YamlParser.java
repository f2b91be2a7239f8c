package io.tailbound.input;

import io.tailbound.input.Value.Mapping;
import io.tailbound.input.Value.Scalar;
import io.tailbound.input.Value.Sequence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Parses YAML from the library's low-level events. Its usual loader would turn a name such as 007
 * into a number, and here the values that aliases repeat can be counted against a limit.
 */
final class YamlParser {
  private static final String STANDARD_TAG = "tag:yaml.org,2002:";

  private final String file;
  private final Parser events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long values;

  private record Anchored(Value value, long size) {}

  private YamlParser(String text, String file) {
    // One buffer for the whole text: refilling a small one takes quadratic time on a long scalar.
    LoadSettings settings =
        LoadSettings.builder()
            .setBufferSize(text.length() + 1)
            .setCodePointLimit(Integer.MAX_VALUE)
            .build();
    this.file = file;
    this.events = new ParserImpl(settings, new StreamReader(settings, text));
  }

  static Value parse(String text, String file) {
    try {
      return new YamlParser(text.replace("\r\n", "\n").replace('\r', '\n'), file).document();
    } catch (MarkedYamlEngineException e) {
      String from = e.getContextMark().map(m -> " from line " + (m.getLine() + 1)).orElse(" there");
      // The library's own message quotes the line, which may hold a credential.
      throw new InputException(
          "%s: not valid YAML or JSON: %s. Check the indentation, brackets and quotes%s."
              .formatted(origin(file, e.getProblemMark()), e.getProblem().strip(), from));
    } catch (ReaderException e) {
      throw new InputException(
          "%s holds the control character U+%04X. Save it as plain UTF-8 text."
              .formatted(file, e.getCodePoint()),
          e);
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw new InputException(file + ": not valid YAML or JSON: " + e.getMessage(), e);
    }
  }

  private Value document() {
    Value root = new Scalar(file, "", false);
    boolean found = false;
    events.next();
    while (events.next().getEventId() == Event.ID.DocumentStart) {
      Value next = value(0);
      events.next();
      if (next instanceof Scalar scalar && scalar.isBlank()) {
        continue;
      }
      if (found) {
        throw new InputException(next.origin() + ": a second document starts. Remove the ---.");
      }
      root = next;
      found = true;
    }
    return root;
  }

  private Value value(int depth) {
    NodeEvent event = (NodeEvent) events.next();
    String origin = origin(file, event.getStartMark());
    if (depth > Value.MAX_DEPTH) {
      throw Value.tooDeep(origin);
    }
    if (event instanceof AliasEvent alias) {
      return repeat(alias.getAlias().getValue(), origin);
    }
    long before = values;
    count(1, origin);
    Value value;
    if (event instanceof ScalarEvent scalar) {
      requireStandard(scalar.getTag(), origin);
      boolean tagged = scalar.getTag().filter((STANDARD_TAG + "str")::equals).isPresent();
      value = new Scalar(origin, scalar.getValue(), tagged || !scalar.isPlain());
    } else {
      requireStandard(((CollectionStartEvent) event).getTag(), origin);
      boolean isList = event.getEventId() == Event.ID.SequenceStart;
      value = isList ? sequence(origin, depth) : mapping(origin, depth);
    }
    event
        .getAnchor()
        .ifPresent(a -> anchors.put(a.getValue(), new Anchored(value, values - before)));
    return value;
  }

  private Value repeat(String name, String origin) {
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      throw new InputException(
          "%s: the alias %s has no finished anchor above it. Quote text that starts with *."
              .formatted(origin, Names.quote("*" + name)));
    }
    count(anchored.size(), origin);
    return anchored.value();
  }

  private void count(long more, String origin) {
    values += more;
    if (values > Value.MAX_VALUES) {
      throw Value.tooMany(origin);
    }
  }

  private Sequence sequence(String origin, int depth) {
    List<Value> items = new ArrayList<>();
    while (!events.checkEvent(Event.ID.SequenceEnd)) {
      items.add(value(depth + 1));
    }
    events.next();
    return new Sequence(origin, items);
  }

  private Mapping mapping(String origin, int depth) {
    Map<String, Value> entries = new LinkedHashMap<>();
    List<Value> merged = new ArrayList<>();
    while (!events.checkEvent(Event.ID.MappingEnd)) {
      Value written = value(depth + 1);
      if (!(written instanceof Scalar key)) {
        throw new InputException(
            written.origin() + ": a key must be a name. Quote one that has brackets or braces.");
      }
      Value value = value(depth + 1);
      if (!key.quoted() && key.text().equals("<<")) {
        merged.addAll(value instanceof Sequence list ? list.items() : List.of(value));
      } else if (entries.put(key.text(), value) != null) {
        throw Value.repeatedKey(key.origin(), key.text());
      }
    }
    events.next();
    for (Value defaults : merged) {
      if (!(defaults instanceof Mapping mapping)) {
        throw new InputException(origin + ": << must be followed by keys and values, or an alias.");
      }
      mapping.entries().forEach(entries::putIfAbsent);
    }
    return new Mapping(origin, entries);
  }

  private static void requireStandard(Optional<String> tag, String origin) {
    if (tag.isPresent() && !tag.get().matches(STANDARD_TAG + "(str|int|float|bool|null|seq|map)")) {
      throw new InputException(
          "%s: the tag %s is not supported. Quote text that starts with !."
              .formatted(origin, Names.quote(tag.get())));
    }
  }

  private static String origin(String file, Optional<Mark> mark) {
    return mark.map(at -> file + ", line " + (at.getLine() + 1)).orElse(file);
  }
}
