/** Local search over whole strategies. Not part of the API. */
@NullMarked
package dev.redblue.scheduler.internal.search;

import org.jspecify.annotations.NullMarked;
