package dev.redblue.runtime;

import java.util.List;

/**
 * What the machine profile holds.
 *
 * @param times everything that has been timed
 * @param underLoad whether something else used the CPUs meanwhile
 */
public record Calibration(List<Time> times, boolean underLoad) {
  /** Copies the list. */
  public Calibration {
    times = List.copyOf(times);
  }

  /**
   * The time of one operation.
   *
   * @param what the operation and its conditions, as in the profile's file
   * @param seconds the median of the samples
   * @param spread half their interquartile range, as a share of the median
   */
  public record Time(String what, double seconds, double spread) {}
}
