package dev.redblue.scheduler.internal.search;

import java.util.Arrays;

/**
 * What each shade spends in each phase of each superstep, and the energy that the search lowers.
 *
 * <p>The true cost takes each phase's maximum, so most changes leave it flat. The energy blends the
 * maximum with the Euclidean norm and the mean, which reward relief for any busy shade, and charges
 * a barrier less while few moves depend on it, so that it can be emptied a move at a time.
 */
final class CostTable {
  static final int WORK = 0;
  static final int SAVES = 1;
  static final int LOADS = 2;
  private static final int PHASES = 3;
  private static final double WEIGHT_OF_NORM = 0.46;
  private static final double WEIGHT_OF_MEAN = 0.28;
  private static final double EXPONENT_OF_SHADES = 0.33;

  /** A barrier with any transfer costs this share of L. */
  private static final double FIXED_SHARE = 0.1;

  /** With this many transfers it costs half of the rest too. */
  private static final double TRANSFERS_FOR_HALF = 5;

  private final int shades;
  private final double latency;
  private final double[] spent;
  private final double[] energy;
  private final int[] transfers;
  private final double normScale;
  private double blend = 1;

  // The open change.
  private int[] entries = new int[64];
  private double[] oldSpent = new double[64];
  private int[] entryTransfers = new int[64];
  private int[] entryRows = new int[64];
  private double[] newEnergy = new double[64];
  private int size;
  private final boolean[] priced;
  private double barrierChange;

  CostTable(int steps, int shades, double latency) {
    this.shades = shades;
    this.latency = latency;
    spent = new double[steps * PHASES * shades];
    energy = new double[steps * PHASES];
    priced = new boolean[energy.length];
    transfers = new int[steps];
    normScale = WEIGHT_OF_NORM / StrictMath.pow(shades, EXPONENT_OF_SHADES);
  }

  /** Books a move, or with sign -1 takes it back. */
  void book(int step, int phase, int shade, double cost, int sign) {
    if (size == entries.length) {
      entries = Arrays.copyOf(entries, 2 * size);
      oldSpent = Arrays.copyOf(oldSpent, 2 * size);
      entryTransfers = Arrays.copyOf(entryTransfers, 2 * size);
      entryRows = Arrays.copyOf(entryRows, 2 * size);
      newEnergy = Arrays.copyOf(newEnergy, 2 * size);
    }
    int row = step * PHASES + phase;
    int entry = row * shades + shade;
    entries[size] = entry;
    entryRows[size] = row;
    oldSpent[size] = spent[entry];
    spent[entry] += sign * cost;
    entryTransfers[size++] = phase == WORK ? 0 : sign;
    if (phase != WORK) {
      if (latency > 0) {
        barrierChange += barrier(transfers[step] + sign) - barrier(transfers[step]);
      }
      transfers[step] += sign;
    }
  }

  /** How much more the shade could spend in a phase without being the busiest. */
  double slack(int step, int phase, int shade) {
    if (phase != WORK && transfers[step] == 0) {
      return -latency;
    }
    int row = step * PHASES + phase;
    return most(row) - spent[row * shades + shade];
  }

  /** The change of energy since the last commit. */
  double price() {
    double change = barrierChange;
    for (int i = 0; i < size; i++) {
      int row = entryRows[i];
      newEnergy[i] = -1;
      if (!priced[row]) {
        priced[row] = true;
        newEnergy[i] = rowEnergy(row);
        change += newEnergy[i] - energy[row];
      }
    }
    for (int i = 0; i < size; i++) {
      priced[entryRows[i]] = false;
    }
    return change;
  }

  /** Keeps a change that has been priced. */
  void commit() {
    for (int i = 0; i < size; i++) {
      if (newEnergy[i] != -1) {
        energy[entryRows[i]] = newEnergy[i];
      }
    }
    size = 0;
    barrierChange = 0;
  }

  void rollBack() {
    while (size > 0) {
      size--;
      spent[entries[size]] = oldSpent[size];
      transfers[entryRows[size] / PHASES] -= entryTransfers[size];
    }
    barrierChange = 0;
  }

  /** Sets how far the energy departs from the true cost, from 0 to 1. */
  void blend(double share) {
    blend = share;
    for (int row = 0; row < energy.length; row++) {
      energy[row] = rowEnergy(row);
    }
  }

  /** The true cost, but for the barrier of a last superstep that moves no data. */
  double cost() {
    double cost = 0;
    for (int row = 0; row < energy.length; row++) {
      cost += most(row);
    }
    for (int count : transfers) {
      cost += count > 0 ? latency : 0;
    }
    return cost;
  }

  private double barrier(int count) {
    return count <= 0
        ? 0
        : latency
            * (FIXED_SHARE + (1 - FIXED_SHARE) * count / (count + TRANSFERS_FOR_HALF * blend));
  }

  private double most(int row) {
    double most = 0;
    for (int i = row * shades; i < (row + 1) * shades; i++) {
      most = spent[i] > most ? spent[i] : most;
    }
    return most;
  }

  private double rowEnergy(int row) {
    double most = 0;
    double sum = 0;
    double squares = 0;
    for (int i = row * shades; i < (row + 1) * shades; i++) {
      double cost = spent[i];
      most = cost > most ? cost : most;
      sum += cost;
      squares += cost * cost;
    }
    double smooth = normScale * Math.sqrt(squares) + WEIGHT_OF_MEAN * sum / shades;
    return most + blend * (smooth - (WEIGHT_OF_NORM + WEIGHT_OF_MEAN) * most);
  }
}
