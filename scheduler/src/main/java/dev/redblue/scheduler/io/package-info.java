/** Reads and writes graphs and strategies. */
@NullMarked
package dev.redblue.scheduler.io;

import org.jspecify.annotations.NullMarked;
