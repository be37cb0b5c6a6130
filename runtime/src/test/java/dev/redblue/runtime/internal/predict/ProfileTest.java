package dev.redblue.runtime.internal.predict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.redblue.runtime.internal.os.Topology;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileTest {
  private static final Topology HERE =
      new Topology("Test CPU", List.of(0, 1), 2, 2, 1 << 20, 32 << 20);
  private static final Timing KEPT = new Timing(250e-9, 0.125, false);
  private static final Timing FRESH = new Timing(1, 0, false);

  private final List<String> log = new ArrayList<>();
  private Path file;

  /** The first format, which every later release must open. */
  private static String version1(String jdk, String conditions) {
    String text =
        String.join(
            "\n",
            "redblue-profile 1",
            "CPU Test CPU",
            "CPU-set 0,1",
            "JDK " + jdk,
            conditions + " 250.00 0.125 barrier shades=2");
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(StandardCharsets.UTF_8));
    return text + "\nchecksum " + Long.toHexString(crc.getValue()) + "\n";
  }

  @BeforeEach
  void writeProfile(@TempDir Path folder) throws IOException {
    file = folder.resolve("profile");
    Files.writeString(file, version1(Runtime.version().toString(), "quiet"));
  }

  private Timing barrier(Topology topology) {
    Profile profile = Profile.inFile(file, topology, log::add);
    Timing timing = profile.time("barrier shades=2", () -> FRESH);
    profile.save();
    return timing;
  }

  private void edit(UnaryOperator<String> change) throws IOException {
    Files.writeString(file, change.apply(Files.readString(file)));
  }

  private void isMeasuredAfresh(Topology topology, String why) throws IOException {
    String old = Files.readString(file);
    log.clear();
    assertThat(barrier(topology)).isEqualTo(FRESH);
    assertThat(log).singleElement().asString().contains(why);
    String keptAs = log.getFirst().substring(log.getFirst().lastIndexOf(' ') + 1);
    assertThat(file.resolveSibling(keptAs)).hasContent(old);
    assertThat(new ProfileFile(file, topology, log::add).parse()).containsValue(FRESH);
  }

  @Test
  void keptTimeIsNotMeasuredAgain() throws IOException {
    assertThat(barrier(HERE)).isEqualTo(KEPT);
    edit(text -> "\uFEFF" + text.replace("\n", "\r\n\r\n").replace(' ', '\t'));
    assertThat(barrier(HERE)).isEqualTo(KEPT);
    assertThat(log).isEmpty();
  }

  @Test
  void anotherMachinesProfileIsSetAside() throws IOException {
    isMeasuredAfresh(
        new Topology("Test CPU", List.of(0), 1, 1, 1 << 20, 32 << 20), "another CPU set (0,1");
    isMeasuredAfresh(
        new Topology("Other", List.of(0), 1, 1, 1 << 20, 32 << 20), "another CPU (Test CPU");
    edit(_ -> version1("21.0.1", "quiet"));
    isMeasuredAfresh(HERE, "another JDK (21.0.1");
  }

  @Test
  void damagedProfileIsSetAside() throws IOException {
    edit(text -> text.replace("250.00", "950.00"));
    isMeasuredAfresh(HERE, "damaged");
    edit(text -> text.substring(0, text.indexOf("checksum")));
    isMeasuredAfresh(HERE, "damaged");
    edit(text -> text.replace("profile 1", "profile 2"));
    isMeasuredAfresh(HERE, "format version");
    edit(_ -> "a letter");
    isMeasuredAfresh(HERE, "no machine profile");
    assertThat(file.resolveSibling("profile.old")).content().contains("profile 2");
  }

  @Test
  void timeTakenUnderLoadIsTakenAgain() throws IOException {
    edit(_ -> version1(Runtime.version().toString(), "disturbed"));
    assertThat(barrier(HERE)).isEqualTo(FRESH);
  }

  @Test
  void ownTimesServeTheNextRuntimeUntilTheFileHasOthers() throws IOException {
    Timing loaded = new Timing(1, 0, true);
    Profile first = Profile.inFile(file, HERE, log::add);
    first.record("barrier shades=2", loaded);
    first.audit("barrier shades=2", () -> loaded);
    first.save();

    Profile second = Profile.inFile(file, HERE, log::add);
    assertThat(second.time("barrier shades=2", () -> FRESH)).isEqualTo(loaded);
    assertThat(second.isAudited("barrier shades=2")).isTrue();

    edit(_ -> version1(Runtime.version().toString(), "disturbed"));
    assertThat(barrier(HERE)).isEqualTo(FRESH);
  }

  @Test
  void timeWithAWildSpreadIsNeverQuiet() throws IOException {
    Profile profile = Profile.inFile(file, HERE, log::add);
    profile.time("dispatch shades=2", () -> new Timing(2e-3, 1.381, false));
    profile.save();
    assertThat(file).content().contains("disturbed 2000000.00 1.381 dispatch");
    Path ofAnotherProcess = Files.copy(file, file.resolveSibling("copy"));
    assertThat(
            Profile.inFile(ofAnotherProcess, HERE, log::add).time("dispatch shades=2", () -> FRESH))
        .isEqualTo(FRESH);
  }

  @ParameterizedTest
  @CsvSource({
    "2.5, 2.6, 2.6",
    "25000, 24000, 24000",
    "25000, 260, 260",
    "2.5, 240, 240",
    "302.5, 1, 275"
  })
  void contradictedTimeIsDecidedByAThirdMeasurement(double second, double third, double kept) {
    Profile profile = Profile.inFile(file, HERE, log::add);
    Iterator<Double> nanos = List.of(second, third).iterator();
    profile.audit("barrier shades=2", () -> new Timing(nanos.next() / 1e9, 0, false));
    assertThat(profile.time("barrier shades=2", () -> FRESH).seconds() * 1e9)
        .isCloseTo(kept, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.1", "10, 1"})
  void timeUnderLoadContradictsOnlyALongerOne(double again, double kept) {
    Profile profile = Profile.inFile(file, HERE, log::add);
    profile.record("skew", new Timing(1, 0, false));
    profile.audit("skew", () -> new Timing(again, 0, true));
    assertThat(profile.time("skew", () -> FRESH).seconds()).isEqualTo(kept);
  }
}
