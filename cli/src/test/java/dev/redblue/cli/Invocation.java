package dev.redblue.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What a command did in this process.
 *
 * @param status its exit status
 * @param out its standard output
 * @param err its standard error
 */
public record Invocation(int status, String out, String err) {
  private static final Object PROFILE = Samples.ROOT.resolve("cli/target/test-profile");

  /** A string is split at its spaces; anything else, such as a path, is one argument. */
  public static Invocation of(Object... parts) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Arrays.stream(parts)
            .flatMap(p -> p instanceof String s ? Stream.of(s.split(" ")) : Stream.of(p.toString()))
            .toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), args);
    return new Invocation(status, out.toString(), err.toString());
  }

  /** The command {@code run --json}, with a profile that the tests share. */
  public static Invocation run(Object... parts) {
    return of(
        Stream.of(Stream.of("run"), Stream.of(parts), Stream.of("--json --profile", PROFILE))
            .flatMap(part -> part)
            .toArray());
  }

  /** The output of a command that must have succeeded. */
  public JsonObject json() {
    assertThat(status).as(err).isZero();
    return JsonParser.parseString(out).getAsJsonObject();
  }

  /** The output of a run that must have been verified. */
  public JsonObject verified() {
    assertThat(json().get("verified").getAsBoolean()).isTrue();
    return json();
  }

  /** Asserts an exit status and a message without a stack trace. */
  public void fails(int expected, String message) {
    assertThat(err).contains(message).doesNotContain("\tat ");
    assertThat(status).isEqualTo(expected);
  }
}
