/** One program on several processes: whose values are where, and the messages between them. */
@NullMarked
package dev.redblue.runtime.internal.cluster;

import org.jspecify.annotations.NullMarked;
