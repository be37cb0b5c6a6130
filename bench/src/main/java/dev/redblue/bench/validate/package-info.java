/** The {@code validate} command. Not part of the API. */
@NullMarked
package dev.redblue.bench.validate;

import org.jspecify.annotations.NullMarked;
