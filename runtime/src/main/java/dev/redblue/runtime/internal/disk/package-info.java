/** Slow memory on a disk, and the reading ahead and writing behind of a pass. */
@NullMarked
package dev.redblue.runtime.internal.disk;

import org.jspecify.annotations.NullMarked;
