/** Predicted times on machines that are only simulated. */
@NullMarked
package dev.redblue.bench.simulate;

import org.jspecify.annotations.NullMarked;
