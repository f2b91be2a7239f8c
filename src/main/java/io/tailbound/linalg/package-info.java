/**
 * Numerical kernels: inner loops over arrays, dense factorisations and order statistics. They know
 * nothing of scenarios or insurance.
 */
@NullMarked
package io.tailbound.linalg;

import org.jspecify.annotations.NullMarked;
