package dev.redblue.cli.run;

import dev.redblue.cli.Output;
import dev.redblue.cli.Units;
import dev.redblue.runtime.MachineModel;
import dev.redblue.runtime.support.Host;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.support.Messages;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The mixin by which a dry run is for another machine. */
final class SimulationOption {
  private static final List<String> KEYS =
      List.of(
          "cores", "processes", "memory", "cache", "gflops", "g", "L", "network-g", "network-L");

  @Option(
      names = "--machine",
      order = 42,
      paramLabel = "KEY=VALUE,...",
      description =
          "Simulate a machine in a dry run, by cores, processes, memory, cache, gflops, g, L,"
              + " network-g and network-L.")
  @Nullable String stated;

  /**
   * That which is stated, that of another's profile, or one like this with a core for each shade.
   */
  Optional<MachineModel> machine(RunOptions options, RuntimeOptions runtime, Output output) {
    boolean simulable = options.dryRun && !options.cluster && options.storeFile == null;
    Path named = runtime.profile;
    int shades = Objects.requireNonNullElse(options.shades, 1);
    if (stated != null && !simulable) {
      throw new InputException("--machine is for a --dry-run, without --cluster and --store-file");
    } else if (stated != null || (simulable && named != null && Host.isForeignProfile(named))) {
      MachineModel machine = named == null ? MachineModel.typical() : MachineModel.ofProfile(named);
      machine = machine.withCores(Math.max(shades, machine.cores()));
      for (String part :
          stated == null || stated.isBlank() ? new String[0] : stated.split(",", -1)) {
        machine = with(machine, part);
      }
      return Optional.of(machine);
    } else if (simulable && shades > Host.cpus()) {
      return Optional.of(
          likeThis(runtime.profile(), output).withCores(shades).withCache(Host.cacheBytes()));
    }
    return Optional.empty();
  }

  private static MachineModel likeThis(Path profile, Output output) {
    try {
      return MachineModel.ofProfile(profile);
    } catch (InputException unusable) {
      output.note("simulating a typical machine, for want of a profile: " + unusable.getMessage());
      return MachineModel.typical();
    }
  }

  private static MachineModel with(MachineModel machine, String part) {
    String[] words = part.strip().split("\\s*=\\s*", 2);
    String key = KEYS.stream().filter(words[0]::equalsIgnoreCase).findFirst().orElse(null);
    if (key == null || words.length < 2) {
      throw new InputException(
          "--machine takes KEY=VALUE for %s, not %s"
              .formatted(String.join(", ", KEYS), Messages.quote(part)));
    }
    String value = words[1];
    try {
      return switch (key) {
        case "cores" -> machine.withCores(Integer.parseInt(value));
        case "processes" -> machine.withProcesses(Integer.parseInt(value));
        case "memory" -> machine.withMemory(new Units.Bytes().convert(value));
        case "cache" -> machine.withCache(new Units.Bytes().convert(value));
        case "gflops" -> machine.withSecondsPerWork(1e-9 / Double.parseDouble(value));
        case "g" -> machine.withG(Double.parseDouble(value));
        case "L" -> machine.withLatency(Double.parseDouble(value));
        case "network-g" -> machine.withNetworkG(Double.parseDouble(value));
        default -> machine.withNetworkLatency(Double.parseDouble(value));
      };
    } catch (NumberFormatException e) {
      throw new InputException("--machine: " + Messages.quote(part) + " has no usable number", e);
    } catch (InputException | TypeConversionException e) {
      throw new InputException("--machine: " + Messages.quote(part) + ": " + e.getMessage(), e);
    }
  }
}
