/** Not part of the API: anything here may change in any release. */
@NullMarked
package dev.redblue.runtime.internal.os;

import org.jspecify.annotations.NullMarked;
