/** The multiprocessor red-blue pebble game: graphs, strategies, schedulers and their files. */
// The modules that it exports to are built later, and the DOT parser has no descriptor.
@SuppressWarnings({"module", "requires-automatic"})
module dev.redblue.scheduler {
  requires static graph.support.dot;
  requires static org.antlr.antlr4.runtime;
  requires static org.jspecify;

  exports dev.redblue.scheduler;
  exports dev.redblue.scheduler.io;
  exports dev.redblue.scheduler.support to
      dev.redblue.runtime,
      dev.redblue.kernels,
      dev.redblue.cli,
      dev.redblue.bench;
}
