package dev.redblue.kernels.internal.dense;

import static dev.redblue.kernels.internal.dense.Panels.WIDTH;

/** The scalar twin of the vector blocks: six rows of two doubles. */
final class ScalarBlock implements Block {
  @Override
  public int rows() {
    return ROWS;
  }

  @Override
  public int columns() {
    return 2;
  }

  @Override
  public int depth() {
    return 176;
  }

  @Override
  public long multiply(double[] memory, int a, int pitch, int b, int c, int depth, int ahead) {
    double c00 = memory[c];
    double c01 = memory[c + 1];
    double c10 = memory[c + WIDTH];
    double c11 = memory[c + WIDTH + 1];
    double c20 = memory[c + 2 * WIDTH];
    double c21 = memory[c + 2 * WIDTH + 1];
    double c30 = memory[c + 3 * WIDTH];
    double c31 = memory[c + 3 * WIDTH + 1];
    double c40 = memory[c + 4 * WIDTH];
    double c41 = memory[c + 4 * WIDTH + 1];
    double c50 = memory[c + 5 * WIDTH];
    double c51 = memory[c + 5 * WIDTH + 1];
    long touched = 0;
    for (int p = 0, step = a; p < depth; p++, step += pitch) {
      touched ^= Double.doubleToRawLongBits(memory[ahead + p]);
      double b0 = memory[b + p * WIDTH];
      double b1 = memory[b + p * WIDTH + 1];
      double a0 = memory[step];
      c00 += a0 * b0;
      c01 += a0 * b1;
      double a1 = memory[step + 1];
      c10 += a1 * b0;
      c11 += a1 * b1;
      double a2 = memory[step + 2];
      c20 += a2 * b0;
      c21 += a2 * b1;
      double a3 = memory[step + 3];
      c30 += a3 * b0;
      c31 += a3 * b1;
      double a4 = memory[step + 4];
      c40 += a4 * b0;
      c41 += a4 * b1;
      double a5 = memory[step + 5];
      c50 += a5 * b0;
      c51 += a5 * b1;
    }
    memory[c] = c00;
    memory[c + 1] = c01;
    memory[c + WIDTH] = c10;
    memory[c + WIDTH + 1] = c11;
    memory[c + 2 * WIDTH] = c20;
    memory[c + 2 * WIDTH + 1] = c21;
    memory[c + 3 * WIDTH] = c30;
    memory[c + 3 * WIDTH + 1] = c31;
    memory[c + 4 * WIDTH] = c40;
    memory[c + 4 * WIDTH + 1] = c41;
    memory[c + 5 * WIDTH] = c50;
    memory[c + 5 * WIDTH + 1] = c51;
    return touched;
  }

  @Override
  public void substitute(double[] memory, int triangle, int x) {
    for (int row = 0; row < ROWS; row++) {
      double scale = -1 / memory[triangle + row * WIDTH + row];
      for (int column = 0; column < WIDTH; column++) {
        double sum = memory[x + row * WIDTH + column];
        for (int p = 0; p < row; p++) {
          sum += memory[triangle + p * WIDTH + row] * memory[x + p * WIDTH + column];
        }
        memory[x + row * WIDTH + column] = sum * scale;
      }
    }
  }
}
