package io.tailbound.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Damages valid text at random, for tests that a parser either reads or refuses, and no more. */
public final class Mutations {
  private static final List<String> PIECES =
      List.of(
          "\n",
          "\r",
          "\t",
          " ",
          ",",
          ";",
          ":",
          ": ",
          ".",
          "\"",
          "'",
          "[",
          "]",
          "{",
          "}",
          "- ",
          "&a ",
          "*a",
          "<<: ",
          "!",
          "!!str ",
          "%",
          "#",
          "|",
          ">",
          "? ",
          "---\n",
          "\\",
          "\\U",
          "\\x",
          "=",
          "null",
          "none",
          ".inf",
          "-",
          "0",
          "1e999",
          "1e-999",
          "99999999999999999999",
          "(",
          ")",
          "_",
          "e",
          "all",
          "where",
          "\u0000",
          "\u00a0",
          "\ufeff",
          "é",
          "\ud83d\ude00",
          "sep=",
          "%YAML ");

  private Mutations() {}

  /** Runs the parser on seeded mutations of the text, and returns how many it refused. */
  public static int refusals(String valid, int count, Consumer<String> parser) {
    Random random = new Random(valid.length());
    int refused = 0;
    for (int i = 0; i < count; i++) {
      String text = mutate(valid, random);
      try {
        parser.accept(text);
      } catch (InputException expected) {
        refused++;
      } catch (RuntimeException | StackOverflowError fault) {
        throw new AssertionError("crashed on:\n" + text, fault);
      }
    }
    return refused;
  }

  private static String mutate(String valid, Random random) {
    StringBuilder text = new StringBuilder(valid);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int start = random.nextInt(text.length() + 1);
      int end = Math.min(text.length(), start + random.nextInt(8));
      String piece = PIECES.get(random.nextInt(PIECES.size()));
      switch (random.nextInt(10)) {
        case 0 -> text.setLength(start);
        case 1, 2 -> text.delete(start, end);
        case 3 -> text.insert(random.nextInt(text.length() + 1), text.substring(start, end));
        case 4, 5, 6 -> text.replace(start, end, piece);
        default -> text.insert(start, piece);
      }
    }
    return new String(text.toString().getBytes(UTF_8), UTF_8);
  }
}
