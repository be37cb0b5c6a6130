package dev.redblue.array;

/**
 * A step of an array program that cuts itself into tiles. The built-in ones are such operations
 * too. Add one with {@link ArrayProgram#apply}.
 *
 * <p>An operation asks for tiles of its operands, adds the nodes that compute on them, and says
 * which tiles of its result those hold. It derives no loads or saves, and need not know what comes
 * before or after it: the planner changes layouts, fuses neighbours and deals the tasks to shades.
 */
public interface Operation {
  /**
   * Names it in graphs and in a plan's identity. Include whatever changes its result, such as a
   * parameter or a version, so that a store that it wrote before is refused.
   */
  String name();

  /** Adds its nodes. It is called for each way of tiling that the planner tries. */
  void lay(Tiler tiler);

  /**
   * Whether it needs an operand's lines along an axis whole, as a sum along that axis does. The
   * operand is then made in bands of such lines, which can stay in fast memory.
   */
  default boolean readsLines(int operand, int axis) {
    return false;
  }
}
