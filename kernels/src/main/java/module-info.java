/** Array programs, their kernels, and the workloads built from them. */
// The modules that it exports to are built later.
@SuppressWarnings("module")
module dev.redblue.kernels {
  requires transitive dev.redblue.runtime;
  requires java.management;
  requires jdk.management;
  requires static jdk.incubator.vector;
  requires static org.jspecify;

  exports dev.redblue.array;
  exports dev.redblue.kernels;
  exports dev.redblue.kernels.support to
      dev.redblue.cli,
      dev.redblue.bench;
}
