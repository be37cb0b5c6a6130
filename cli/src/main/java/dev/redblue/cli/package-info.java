/** The {@code redblue} command. Its classes are not part of the API. */
@NullMarked
package dev.redblue.cli;

import org.jspecify.annotations.NullMarked;
