package dev.redblue.runtime.internal.cluster;

/**
 * The network as measured, between the slowest pair of processes.
 *
 * @param latency the seconds of a short message from one process to another
 * @param secondsPerByte what a byte adds while a link is busy in both directions
 * @param cpuPerByte the time of a core that sending a byte takes, or receiving it
 */
public record NetworkCosts(double latency, double secondsPerByte, double cpuPerByte) {
  /** That of a process alone. */
  public static final NetworkCosts NONE = new NetworkCosts(0, 0, 0);
}
