package dev.redblue.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JsonTest {
  @Test
  void textIsAsGsonWritesIt() {
    Gson gson = new GsonBuilder().disableHtmlEscaping().create();
    StringBuilder all = new StringBuilder("\uD83D\uDE00");
    // Gson has short forms for these two.
    IntStream.range(0, 0x2100).filter(c -> c != '\b' && c != '\f').forEach(all::appendCodePoint);
    Object value =
        List.of(
            Map.of(all.toString(), List.of()),
            Map.of(),
            all.toString(),
            true,
            -7,
            1e-7,
            0.25,
            1e300);

    assertThat(Json.of(value)).isEqualTo(gson.toJson(value));
    assertThat(Json.of(Arrays.asList(null, Double.NaN, 2.0, "\b")))
        .isEqualTo("[null,null,2,\"\\u0008\"]");
  }
}
