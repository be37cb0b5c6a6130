/**
 * Array programs: whole computations on vectors and matrices, planned as one. Start with {@link
 * dev.redblue.array.ArrayProgram}; to add an operation, see {@link dev.redblue.array.Operation}.
 */
@NullMarked
package dev.redblue.array;

import org.jspecify.annotations.NullMarked;
