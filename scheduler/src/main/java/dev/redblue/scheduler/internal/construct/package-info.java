/** Schedulers that build a strategy in one pass. Not part of the API. */
@NullMarked
package dev.redblue.scheduler.internal.construct;

import org.jspecify.annotations.NullMarked;
