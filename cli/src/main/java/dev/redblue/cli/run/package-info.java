/** The {@code run} command. Not part of the API. */
@NullMarked
package dev.redblue.cli.run;

import org.jspecify.annotations.NullMarked;
