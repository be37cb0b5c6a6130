package dev.redblue.cli;

import java.util.concurrent.Callable;

/**
 * A picocli command that returns the exit status. Another module adds one by naming its class in
 * {@code META-INF/services/dev.redblue.cli.Subcommand}.
 */
public interface Subcommand extends Callable<Integer> {
  /** Success. */
  int OK = 0;

  /** A failed run or an invalid strategy. */
  int FAILED = 1;

  /** Input or options that cannot be used. */
  int UNUSABLE = 2;

  /** Stopped by Ctrl-C. */
  int INTERRUPTED = 130;
}
