/** The commands that measure RedBlue. Nothing here is API for programs. */
@NullMarked
package dev.redblue.bench;

import org.jspecify.annotations.NullMarked;
