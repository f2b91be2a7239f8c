package io.tailbound.input;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A list of known names, in which to look up what a user wrote. An exact match wins. Otherwise
 * padding, the Unicode form of accents and then case are ignored, as long as just one name fits.
 */
public final class Names {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_SHOWN = 80;

  private final List<String> names;
  private final Map<String, List<Integer>> byKey = new HashMap<>();

  private Names(Collection<String> names) {
    this.names = List.copyOf(names);
    for (int i = 0; i < this.names.size(); i++) {
      byKey.computeIfAbsent(key(this.names.get(i)), unused -> new ArrayList<>(1)).add(i);
    }
  }

  public static Names of(Collection<String> names) {
    return new Names(names);
  }

  public List<String> all() {
    return names;
  }

  /** The position of the one name that fits, or -1 if none or several do. */
  public int find(String name) {
    List<Integer> fits = fits(name);
    return fits.size() == 1 ? fits.get(0) : -1;
  }

  /**
   * The position of the one name that fits.
   *
   * @param noun what the names are, such as "line"
   * @param error makes the exception from the reason, adding where the name stands
   */
  public int require(String name, String noun, Function<String, InputException> error) {
    int position = find(name);
    if (position < 0) {
      throw error.apply(whyNot(name, noun));
    }
    return position;
  }

  /** Why {@link #find} fails, with the nearest name or the names to choose from. */
  public String whyNot(String name, String noun) {
    List<String> fits = fits(name).stream().map(names::get).toList();
    if (fits.size() > 1) {
      return "%s could be any of the %ss %s. Spell it exactly."
          .formatted(quote(name), noun, list(fits));
    }
    return "unknown " + noun + " " + quote(name) + ". " + suggestion(name);
  }

  /** A sentence that offers the nearest name, or lists the names when none is near. */
  public String suggestion(String name) {
    String nearest = nearest(name);
    if (nearest != null) {
      return "Did you mean " + quote(nearest) + "?";
    }
    return names.isEmpty() ? "There are none to choose from." : "Choose from " + list(names) + ".";
  }

  /** The closest known name, or null if none is within about one edit for every three letters. */
  public @Nullable String nearest(String name) {
    String wanted = shorten(key(name));
    String nearest = null;
    int least = Math.max(1, (wanted.length() + 1) / 3) + 1;
    for (String candidate : names) {
      String known = shorten(key(candidate));
      int distance = Math.abs(known.length() - wanted.length());
      distance = distance < least ? distance(wanted, known) : distance;
      if (distance < least) {
        least = distance;
        nearest = candidate;
      }
    }
    return nearest;
  }

  /** The text without padding, which includes no-break spaces, zero-width marks and NULs. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** The name without padding, and with its accents composed. */
  public static String clean(String name) {
    return Normalizer.normalize(trim(name), Normalizer.Form.NFC);
  }

  /** A form for comparing names, which ignores padding, case and the Unicode form of accents. */
  public static String key(String name) {
    if (isAscii(name)) {
      return trim(name).toLowerCase(Locale.ROOT);
    }
    return clean(name).replace('\u00a0', ' ').toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }

  /** A user's text as a message shows it: quoted, short, and with no control characters. */
  public static String quote(String text) {
    // Credentials are hidden before the text is cut, since half of a URI would not be recognised.
    String start = text.substring(0, Math.min(text.length(), LONGEST_SHOWN + Credentials.LONGEST));
    return "'" + shorten(Credentials.hide(start)).replaceAll("\\p{Cc}", "?") + "'";
  }

  /** The first few names, quoted, and how many more there are. */
  public static String list(Collection<String> names) {
    String first =
        names.stream().limit(MOST_LISTED).map(Names::quote).collect(Collectors.joining(", "));
    int more = names.size() - MOST_LISTED;
    return more > 0 ? first + " and " + more + " more" : first;
  }

  private List<Integer> fits(String name) {
    List<Integer> loose = byKey.getOrDefault(key(name), List.of());
    if (loose.size() < 2) {
      return loose;
    }
    List<Integer> exact = loose.stream().filter(i -> names.get(i).equals(name)).toList();
    if (!exact.isEmpty()) {
      return exact;
    }
    String clean = clean(name);
    List<Integer> sameCase = loose.stream().filter(i -> clean(names.get(i)).equals(clean)).toList();
    return sameCase.isEmpty() ? loose : sameCase;
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= '\u0080') {
        return false;
      }
    }
    return true;
  }

  private static boolean isPadding(char c) {
    if (c < '\u0080') {
      return c <= ' ';
    }
    return Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b';
  }

  private static String shorten(String text) {
    return text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text;
  }

  /** The fewest insertions, deletions, replacements and adjacent swaps that turn a into b. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
