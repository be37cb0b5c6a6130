/** Build a task graph, plan it once, and run it as often as you like. */
@NullMarked
package dev.redblue.runtime;

import org.jspecify.annotations.NullMarked;
