/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.runtime.internal.compile;

import org.jspecify.annotations.NullMarked;
