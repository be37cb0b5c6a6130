package dev.redblue.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.kernels.ChildJvm;
import dev.redblue.scheduler.InputException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChirpTablesTest {
  @Test
  void aLengthWhoseTablesExceedTheHeapIsRefused() throws Exception {
    assertThat(ChildJvm.output(List.of("-Xmx64m"), Child.class.getName())).contains("refused");
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) {
      Array x = new ArrayProgram().input("x", ElementType.FLOAT64, 1_000_003);
      assertThatThrownBy(() -> Functions.rfft(x))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("1000003")
          .hasMessageContaining("raise -Xmx");
      System.out.println("refused");
    }
  }
}
