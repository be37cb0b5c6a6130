/** Lets a runtime be a part of an MPI job. It has no API of its own. */
module dev.redblue.mpi {
  requires dev.redblue.runtime;
  requires static org.jspecify;

  provides dev.redblue.runtime.support.Network.Provider with
      dev.redblue.mpi.internal.MpiProvider;
}
