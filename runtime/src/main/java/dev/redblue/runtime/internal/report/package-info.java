/** The page and the trace of a run. Not part of the API. */
@NullMarked
package dev.redblue.runtime.internal.report;

import org.jspecify.annotations.NullMarked;
