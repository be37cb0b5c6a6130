/** The multiprocessor red-blue pebble game: graphs, strategies, their rules and their cost. */
@NullMarked
package dev.redblue.scheduler;

import org.jspecify.annotations.NullMarked;
