package dev.redblue.runtime;

import dev.redblue.runtime.internal.predict.ProfileFile;
import dev.redblue.runtime.internal.predict.SimulatedMachine;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.Machine;
import java.nio.file.Path;
import java.util.Map;

/**
 * A machine to plan and predict for, in place of this one. What is not stated comes from its
 * profile, or else is typical. It is immutable: each method returns a changed copy.
 */
public final class MachineModel {
  private final SimulatedMachine machine;

  private MachineModel(SimulatedMachine machine) {
    this.machine = machine;
  }

  /** One process on one core, with typical times and any amount of memory. */
  public static MachineModel typical() {
    return new MachineModel(SimulatedMachine.of(1, Map.of()));
  }

  /**
   * The machine that a profile was measured on. The file is only read.
   *
   * @throws InputException if it is no profile, or damaged
   */
  public static MachineModel ofProfile(Path file) {
    ProfileFile.Contents profile = ProfileFile.contents(file);
    return new MachineModel(SimulatedMachine.of(profile.cpus(), profile.times()));
  }

  /** Sets the cores of each process. */
  public MachineModel withCores(int count) {
    return with(SimulatedMachine.Figure.CORES, new Machine(count, 0, 0, 0).shades());
  }

  /** Sets the processes of a cluster, each on a machine of its own. */
  public MachineModel withProcesses(int count) {
    return with(SimulatedMachine.Figure.PROCESSES, new Machine(count, 0, 0, 0).shades());
  }

  /** Sets the bytes that each process may hold. */
  public MachineModel withMemory(long bytes) {
    return with(SimulatedMachine.Figure.MEMORY, positive("memory", (double) bytes));
  }

  /** Sets the bytes of a core's private cache. */
  public MachineModel withCache(long bytes) {
    return with(SimulatedMachine.Figure.CACHE, positive("the cache", (double) bytes));
  }

  /** Sets the time of a unit of work, which for the built-in kernels is an operation. */
  public MachineModel withSecondsPerWork(double seconds) {
    return with(
        SimulatedMachine.Figure.SECONDS_PER_WORK, positive("the time of a unit of work", seconds));
  }

  /** Sets g within a process, as {@link Prediction#g} counts it. */
  public MachineModel withG(double g) {
    return with(SimulatedMachine.Figure.G, cost(g));
  }

  /** Sets L within a process. */
  public MachineModel withLatency(double latency) {
    return with(SimulatedMachine.Figure.LATENCY, cost(latency));
  }

  /** Sets g between processes. */
  public MachineModel withNetworkG(double g) {
    return with(SimulatedMachine.Figure.NETWORK_G, cost(g));
  }

  /** Sets L between processes. */
  public MachineModel withNetworkLatency(double latency) {
    return with(SimulatedMachine.Figure.NETWORK_LATENCY, cost(latency));
  }

  /** The cores of each process. */
  public int cores() {
    return machine.cores();
  }

  private static double cost(double value) {
    if (!(value >= 0 && value <= Limits.UNIT_COST)) {
      throw new InputException("g and L go from 0 to " + Limits.UNIT_COST + ", not " + value);
    }
    return value;
  }

  private static double positive(String what, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(what + " must be above zero, not " + value);
    }
    return value;
  }

  private MachineModel with(SimulatedMachine.Figure figure, double value) {
    return new MachineModel(machine.with(figure, value));
  }

  SimulatedMachine simulated() {
    return machine;
  }
}
