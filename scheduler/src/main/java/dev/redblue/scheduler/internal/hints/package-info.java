/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.scheduler.internal.hints;

import org.jspecify.annotations.NullMarked;
