package io.tailbound.engine.local;

/**
 * The local engine cannot read this table, though Spark may. It is thrown before any scan, so that
 * the caller can start again on Spark. The message is the cause, as a clause with no full stop.
 */
public final class NeedsSpark extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NeedsSpark(String cause) {
    super(cause);
  }
}
