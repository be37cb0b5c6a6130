package dev.redblue.runtime.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ChronicleSetupTest {
  @Test
  void laterJdkIsRefusedByName() {
    assertThat(ChronicleSetup.obstacle(25)).isEmpty();
    assertThat(ChronicleSetup.obstacle(26).orElseThrow())
        .contains("needs JDK 25", "JDK 26", "arena");
  }
}
