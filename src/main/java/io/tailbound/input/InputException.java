package io.tailbound.input;

/**
 * Input that tailbound refuses. The message names the cause and the way out, for a user, and holds
 * no credentials.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(Credentials.hide(message));
  }

  public InputException(String message, Throwable cause) {
    super(Credentials.hide(message), cause);
  }
}
