package io.tailbound.input;

public final class InputException extends RuntimeException {
  private InputException() {}
}
