package dev.redblue.compat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.redblue.runtime.Calibration;
import dev.redblue.runtime.Plan;
import dev.redblue.runtime.RedBlue;
import dev.redblue.runtime.Settings;
import dev.redblue.runtime.Sync;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What users stored with a release opens whole. */
@ParameterizedClass
@MethodSource("dev.redblue.compat.Release#all")
class StoredFilesTest {
  private final Release release;

  @TempDir Path folder;

  StoredFilesTest(Release release) {
    this.release = release;
  }

  @BeforeEach
  void unpack() throws IOException {
    release.copyFiles(folder);
    release.copyStores(folder);
  }

  private JsonObject json(String call) {
    Commands.Result result = Commands.run(call + " --json", folder);
    assertThat(result.status()).as("%s%n%s", call, result.err()).isZero();
    return JsonParser.parseString(result.out()).getAsJsonObject();
  }

  @Test
  void strategiesKeepTheirCosts() {
    for (String name : List.of("memory", "direct")) {
      String stated = release.lines("files/" + name + ".cost").getFirst();

      assertThat(json("check @/graph.hdag @/" + name + ".mpp").get("cost").getAsDouble())
          .isEqualTo(Double.parseDouble(stated));
    }
  }

  @Test
  void configurationSetsWhatItDid() {
    JsonObject run = json("run --config @/run.toml --profile @/fresh");

    assertThat(run.get("workload").getAsString()).contains("40 x 30 by 30 x 20");
    assertThat(run.get("k").getAsInt()).isEqualTo(2);
    assertThat(run.get("fastMemoryBytes").getAsInt()).isEqualTo(64 << 10);
    assertThat(run.get("repeats").getAsInt()).isEqualTo(3);
    assertThat(run.get("sync").getAsString()).isEqualTo("relaxed");
    assertThat(run.get("verified").getAsBoolean()).isTrue();
  }

  @Test
  void savedPlanRuns() {
    UserProgram program = new UserProgram(Integer.MAX_VALUE);
    try (RedBlue runtime = RedBlue.open();
        Plan plan = runtime.loadPlan(folder.resolve("user.plan"), program.graph)) {
      assertThat(program.run(plan)).isEqualTo(UserProgram.expected());
    }
  }

  @Test
  void usersStoresResumeFromTheirCheckpoints() {
    for (Sync sync : List.of(Sync.SUPERSTEPS, Sync.RELAXED)) {
      UserProgram program = new UserProgram(Integer.MAX_VALUE);
      try (RedBlue runtime = RedBlue.open();
          Plan plan =
              runtime.plan(program.graph, UserProgram.options(folder, sync).withResume(true))) {
        assertThat(program.run(plan)).isEqualTo(UserProgram.expected());
        assertThat(program.calls.get()).isBetween(1, UserProgram.KERNELS * 2 / 3);
      }
    }
  }

  @Test
  void workloadsStoresFinishAndSayHow() {
    assertThat(release.lines(Release.RESUMED))
        .isNotEmpty()
        .allSatisfy(
            call -> {
              Commands.Result result =
                  Commands.run(call + " --resume --json --profile @/fresh", folder);

              assertThat(result.out()).as(result.err()).contains("\"verified\":true");
              assertThat(result.err()).containsPattern("resuming after [1-9]|computed again");
            });
  }

  @Test
  void profileKeepsEveryTime() throws IOException {
    Path profile = folder.resolve("profile");
    List<String> times = moveToThisMachine(profile);
    List<String> log = new ArrayList<>();

    try (RedBlue runtime =
        RedBlue.open(Settings.defaults().withProfile(profile).withLog(log::add))) {
      assertThat(runtime.calibration().times().stream().map(StoredFilesTest::asInAFile))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(times);
    }
    assertThat(log).isEmpty();
  }

  private static String asInAFile(Calibration.Time time) {
    return Math.round(time.seconds() * 1e11) + " " + time.what();
  }

  /**
   * A profile counts only where it was made, so it gets this machine's lines. Returns its times.
   */
  private List<String> moveToThisMachine(Path profile) throws IOException {
    json("run matmul --size 8 -k 1 --dry-run --profile @/fresh");
    List<String> here = Files.readAllLines(folder.resolve("fresh"));
    List<String> lines = new ArrayList<>();
    List<String> times = new ArrayList<>();
    for (String line : release.lines("files/profile")) {
      String[] words = line.split(" ", 4);
      switch (words[0]) {
        case "CPU", "CPU-set", "JDK" ->
            here.stream().filter(own -> own.startsWith(words[0] + " ")).forEach(lines::add);
        case "checksum" -> {
          CRC32 crc = new CRC32();
          crc.update(String.join("\n", lines).getBytes(UTF_8));
          lines.add("checksum " + Long.toHexString(crc.getValue()));
        }
        case "quiet", "disturbed" -> {
          lines.add(line);
          times.add(Math.round(Double.parseDouble(words[1]) * 100) + " " + words[3]);
        }
        default -> lines.add(line);
      }
    }
    Files.write(profile, lines);
    return times;
  }
}
