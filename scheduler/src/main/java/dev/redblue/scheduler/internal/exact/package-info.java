/** The search for a proved optimum. Not part of the API. */
@NullMarked
package dev.redblue.scheduler.internal.exact;

import org.jspecify.annotations.NullMarked;
