/** Matrices and vectors in .npy, Matrix Market and CSV files. Not part of the API. */
@NullMarked
package dev.redblue.cli.data;

import org.jspecify.annotations.NullMarked;
