package io.tailbound.cli;

import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** How arguments are read, and what is said of wrong ones. */
final class Usage {
  /** Beyond this a double no longer holds every whole number. */
  private static final double EXACT = 0x1p53;

  static {
    // Picocli would open every jar on the classpath in search of Groovy, and load converters for
    // dates and SQL. The jar's relocation renames these properties, so no other picocli sees them.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", ".*");
  }

  private Usage() {}

  /** Reading a command's annotations is slow, so if the arguments start with one, it is alone. */
  static CommandLine parser(Commands commands, List<String> args) {
    List<Method> named =
        args.isEmpty() ? List.of() : CommandLine.getCommandMethods(Commands.class, args.get(0));
    CommandLine parser = new CommandLine(commands);
    for (Method command :
        named.isEmpty() ? CommandLine.getCommandMethods(Commands.class, null) : named) {
      parser.addSubcommand(new CommandLine(command));
    }
    return parser
        .setExpandAtFiles(false)
        .setUsageHelpWidth(104)
        .registerConverter(Double.class, Usage::amount)
        .registerConverter(long.class, Usage::whole)
        .registerConverter(int.class, Usage::count)
        .registerConverter(EngineOption.Choice.class, Usage::engine)
        .registerConverter(String.class, Usage::text);
  }

  static String explain(ParameterException mistake) {
    List<String> suggestions =
        mistake instanceof UnmatchedArgumentException unmatched
            ? suggestions(unmatched)
            : List.of();
    String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
    return String.valueOf(mistake.getMessage()).replaceFirst("\\.$", "")
        + (suggestions.isEmpty() ? "." : ". Did you mean " + suggestions.get(0) + "?")
        + " See '"
        + command
        + " --help'.";
  }

  /** Suggests the nearest flag. Picocli goes by first letters, and offers --set for --senarios. */
  private static List<String> suggestions(UnmatchedArgumentException mistake) {
    Names flags = Names.of(mistake.getCommandLine().getCommandSpec().optionsMap().keySet());
    String flag = mistake.getUnmatched().stream().findFirst().orElse("").replaceFirst("=.*", "");
    String nearest = flag.startsWith("--") ? flags.nearest(flag) : null;
    return nearest == null ? mistake.getSuggestions() : List.of(nearest);
  }

  /** An empty argument is most often a variable that a script failed to set. */
  private static String text(String text) {
    if (text.isBlank()) {
      throw new TypeConversionException("it is empty");
    }
    return text;
  }

  private static EngineOption.Choice engine(String text) {
    if (!text.matches("auto|local|spark")) {
      throw new TypeConversionException(Names.quote(text) + " is not auto, local or spark");
    }
    return EngineOption.Choice.valueOf(text.toUpperCase(Locale.ROOT));
  }

  private static double amount(String text) {
    double number = Numbers.PLAIN.read(text);
    if (Double.isNaN(number)) {
      throw new TypeConversionException(
          Names.quote(text) + " is not a plain number, such as 1500000, 1_500_000 or 1.5e6");
    }
    return number;
  }

  private static int count(String text) {
    long number = whole(text);
    if (number != (int) number) {
      throw new TypeConversionException(Names.quote(text) + " is too large");
    }
    return (int) number;
  }

  private static long whole(String text) {
    if (text.matches("-?\\d+")) {
      try {
        return Long.parseLong(text);
      } catch (NumberFormatException e) {
        throw new TypeConversionException(Names.quote(text) + " is too large");
      }
    }
    double number = amount(text);
    if (number != Math.rint(number) || Math.abs(number) > EXACT) {
      throw new TypeConversionException(Names.quote(text) + " is not a whole number in range");
    }
    return (long) number;
  }
}
