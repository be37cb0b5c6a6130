/** The page, the trace and the metrics of a run. Not part of the API. */
@NullMarked
package dev.redblue.cli.report;

import org.jspecify.annotations.NullMarked;
