/** Plans task graphs, and runs them on pinned workers. */
// The modules that it exports to are built later, and the optional libraries have no descriptors.
@SuppressWarnings({"module", "requires-automatic"})
module dev.redblue.runtime {
  requires transitive dev.redblue.scheduler;
  requires java.management;
  requires jdk.management;
  requires jdk.unsupported;
  requires org.jctools.core;
  requires static chronicle.bytes;
  requires static chronicle.core;
  requires static chronicle.map;
  requires static chronicle.wire;
  requires static micrometer.core;
  requires static org.jspecify;
  requires static posix;

  exports dev.redblue.runtime;
  exports dev.redblue.runtime.support to
      dev.redblue.kernels,
      dev.redblue.cli,
      dev.redblue.mpi,
      dev.redblue.bench;

  uses dev.redblue.runtime.support.Network.Provider;
}
