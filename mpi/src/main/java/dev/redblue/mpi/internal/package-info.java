/** MPI's C interface, through the foreign function API. */
@NullMarked
package dev.redblue.mpi.internal;

import org.jspecify.annotations.NullMarked;
