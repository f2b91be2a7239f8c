package io.tailbound.input;

import java.util.regex.Pattern;

/** Takes passwords, keys and tokens out of text that will be shown or stored. */
public final class Credentials {
  /** The most characters of a user name and secret that the patterns below can match. */
  static final int LONGEST = 2400;

  private static final String HIDDEN = "***";

  /**
   * Matches user:secret before the @ of a URI. A secret key may contain slashes, so host:port/path@
   * looks the same, except that a port is a short number. What follows one of Amazon's key ids is
   * always a secret, and what follows a drive's letter never is.
   */
  private static final Pattern USER_AND_SECRET =
      Pattern.compile(
          "(?<=://)(?:A[KS]IA\\w{0,256}:|(?![A-Za-z]:/)[^\\s/:]{0,256}:(?!\\d{1,5}/|//))"
              + "[^\\s\"]{0,2048}(?=@)");

  /**
   * Matches a user name with no secret, since it may be a token. In an Azure URI that place holds
   * the name of the container, which is left visible.
   */
  private static final Pattern LONE_USER =
      Pattern.compile("(?i)(?<=://)(?<!(?:abfs|wasb)s?://)[^\\s/:@\"]{1,2048}(?=@)");

  private static final String SECRET_NAME =
      "(?:secret|passw(?:or)?d|token|credential|signature|\\b(?:sig|pwd|sas)\\b"
          + "|(?:access|account|api|private|encryption)[._-]?key)[\\w.-]{0,200}";

  private static final Pattern SECRET_SETTING =
      Pattern.compile("(?i)(" + SECRET_NAME + "=)[^\\s&;\"']+");

  /** Matches a setting's value in quotes, which may hold spaces. */
  private static final Pattern QUOTED_SECRET =
      Pattern.compile("(?i)(" + SECRET_NAME + "(?:=|\": ?)([\"']))(?:(?!\\2).){1,2048}(?=\\2)");

  /** Matches the header that a connector's log or error may repeat from its request. */
  private static final Pattern AUTHORIZATION =
      Pattern.compile("(?i)(Authorization[:=] ?\\[?(?:Bearer|Basic|SharedKey) )[^\\s\"',\\]]+");

  private Credentials() {}

  /** The text with the user and secret of each URI, and each secret key=value, replaced by ***. */
  public static String hide(String text) {
    String hidden = USER_AND_SECRET.matcher(text).replaceAll(HIDDEN);
    hidden = LONE_USER.matcher(hidden).replaceAll(HIDDEN);
    hidden = QUOTED_SECRET.matcher(hidden).replaceAll("$1" + HIDDEN);
    hidden = AUTHORIZATION.matcher(hidden).replaceAll("$1" + HIDDEN);
    return SECRET_SETTING.matcher(hidden).replaceAll("$1" + HIDDEN);
  }
}
