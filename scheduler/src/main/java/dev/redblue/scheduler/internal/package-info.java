/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.scheduler.internal;

import org.jspecify.annotations.NullMarked;
