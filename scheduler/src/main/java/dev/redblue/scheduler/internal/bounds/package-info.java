/** I/O bounds that follow from the structure of a graph. Not part of the API. */
@NullMarked
package dev.redblue.scheduler.internal.bounds;

import org.jspecify.annotations.NullMarked;
