package dev.redblue.kernels.internal.dense;

/** Names such as {@code C[1,2,0]}. */
final class NodeNames {
  private NodeNames() {}

  static String of(String matrix, int... indices) {
    StringBuilder name = new StringBuilder(matrix);
    for (int i = 0; i < indices.length; i++) {
      name.append(i == 0 ? '[' : ',').append(indices[i]);
    }
    return name.append(']').toString();
  }
}
