package dev.redblue.compat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program or a script that was written against a release keeps working. */
class ProgramsTest {
  private static final String RELEASES = "dev.redblue.compat.Release#all";

  @ParameterizedTest
  @MethodSource(RELEASES)
  void everySignatureRemains(Release release) throws ReflectiveOperationException {
    List<String> released = release.lines(Release.SIGNATURES);
    List<String> present = new ArrayList<>();
    for (String name : released.stream().map(line -> line.split(" ", 2)[0]).distinct().toList()) {
      present.addAll(Signatures.of(Signatures.load(name)));
    }

    assertThat(released).isNotEmpty().filteredOn(line -> !present.contains(line)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void everyOptionRemains(Release release) {
    var present = Commands.options("");

    assertThat(release.lines(Release.OPTIONS))
        .isNotEmpty()
        .filteredOn(line -> !present.contains(line))
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void everyCallKeepsItsStatusAndKeys(Release release, @TempDir Path folder) throws IOException {
    release.copyFiles(folder);
    List<String> calls = release.lines(Release.CALLS);
    List<String> answers = release.lines(Release.ANSWERS);
    assertThat(answers).isNotEmpty().hasSameSizeAs(calls);

    for (int i = 0; i < calls.size(); i++) {
      Commands.Result result = Commands.run(calls.get(i), folder);
      assertThat(Commands.facts(result))
          .as("%s%n%s", calls.get(i), result.err())
          .contains(answers.get(i).split(" (?=\\.|status=)"));
    }
  }
}
