import com.google.googlejavaformat.java.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs the formatter over every Java source: {@code check} lists offenders, {@code fix} mends. */
final class Format {
  private Format() {}

  public static void main(String[] args) throws IOException {
    boolean fix = args[0].equals("fix");
    List<String> arguments =
        new ArrayList<>(fix ? List.of("--replace") : List.of("--dry-run", "--set-exit-if-changed"));
    if (!fix) {
      System.out.println(
          "To format any file listed here: mvn -pl config/lint verify -Dformat.mode=fix");
    }
    try (Stream<Path> files = Files.walk(Path.of(""))) {
      files
          .filter(file -> file.toString().endsWith(".java"))
          .filter(file -> !file.toString().replace('\\', '/').contains("target/"))
          .forEach(file -> arguments.add(file.toString()));
    }
    Main.main(arguments.toArray(String[]::new));
  }
}
