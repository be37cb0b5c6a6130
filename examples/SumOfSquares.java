import dev.redblue.runtime.Frame;
import dev.redblue.runtime.Node;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.PlanOptions;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.TaskGraph;
import dev.redblue.runtime.Transfer;
import java.util.HashMap;
import java.util.Map;

/** A task graph of raw kernels. Its input is made block by block, and is never in one array. */
public class SumOfSquares {
  private static final int BLOCKS = 100;
  private static final int LENGTH = 1000;

  public static void main(String[] args) {
    TaskGraph graph = new TaskGraph();
    Map<Integer, Integer> firstNumbers = new HashMap<>();
    Node[] parts = new Node[BLOCKS];
    for (int i = 0; i < BLOCKS; i++) {
      Node block = graph.input("block" + i, LENGTH);
      firstNumbers.put(block.id(), i * LENGTH + 1);
      parts[i] = graph.rawNode("part" + i, 1, SumOfSquares::squares, block).work(2 * LENGTH);
    }
    graph.rawNode("total", 1, SumOfSquares::total, parts);

    // The workers call both transfers, on their own fast memory.
    Transfer feed =
        (node, memory, offset) -> {
          int first = firstNumbers.get(node);
          for (int i = 0; i < LENGTH; i++) {
            memory[offset + i] = first + i;
          }
        };
    double[] sum = new double[1];
    Transfer drain = (node, memory, offset) -> sum[0] = memory[offset];

    // Given costs of a move and a barrier spare a short program the measuring of this machine.
    PlanOptions options =
        PlanOptions.defaults().withShades(2).withFastMemory(32 << 10).withCosts(200, 300_000);
    try (RedBlue runtime = RedBlue.open();
        Plan plan = runtime.plan(graph, options)) {
      plan.run(feed, drain);
      long n = BLOCKS * LENGTH;
      System.out.println("sum " + (long) sum[0] + ", exactly " + n * (n + 1) * (2 * n + 1) / 6);
    }
  }

  private static void squares(Frame frame) {
    double[] memory = frame.memory();
    double sum = 0;
    for (int at = frame.input(0); at < frame.input(0) + frame.inputLength(0); at++) {
      sum += memory[at] * memory[at];
    }
    memory[frame.output()] = sum;
  }

  private static void total(Frame frame) {
    double sum = 0;
    for (int input = 0; input < frame.inputs(); input++) {
      sum += frame.memory()[frame.input(input)];
    }
    frame.memory()[frame.output()] = sum;
  }
}
