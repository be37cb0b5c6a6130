/**
 * The language of {@code run expr}: a subset of Python that means what NumPy 2 means. A text is
 * parsed, translated to an array program, and evaluated plainly to verify that program's results.
 */
@NullMarked
package dev.redblue.cli.internal.expr;

import org.jspecify.annotations.NullMarked;
