/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.scheduler.io.internal;

import org.jspecify.annotations.NullMarked;
