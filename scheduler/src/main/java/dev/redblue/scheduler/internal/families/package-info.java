/** Generators of graphs. Not part of the API. */
@NullMarked
package dev.redblue.scheduler.internal.families;

import org.jspecify.annotations.NullMarked;
