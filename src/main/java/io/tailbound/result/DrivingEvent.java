package io.tailbound.result;

import java.io.Serializable;

/**
 * One event's part in a limit's CVaR.
 *
 * @param event its name, from the table's event columns
 * @param loss what it adds to the CVaR
 * @param share that loss over the tail's mean loss, before any premium or mean is taken off
 */
public record DrivingEvent(String event, double loss, double share) implements Serializable {}
