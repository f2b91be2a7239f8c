package io.tailbound.result;

import java.io.Serializable;

/**
 * How far one limit or constraint must give.
 *
 * @param side "min" or "max"
 * @param given its value in the problem
 * @param needed the nearest value that works
 */
public record Relief(String name, String side, double given, double needed)
    implements Serializable {}
