import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import net.openhft.chronicle.hash.VanillaGlobalMutableState;
import net.openhft.chronicle.values.Values;

/**
 * A build step. Chronicle Map generates and compiles one class for its first map, which takes
 * seconds and a full JDK. This does it once, and leaves the class where the runtime finds it.
 */
final class ChronicleState {
  private ChronicleState() {}

  /** Takes the file to write, and a folder to work in. */
  public static void main(String[] arguments) throws Exception {
    System.setProperty("chronicle.analytics.disable", "true");
    System.setProperty("chronicle.announcer.disable", "true");
    System.setProperty("chronicle.values.dumpCode", "true");
    ByteArrayOutputStream code = new ByteArrayOutputStream();
    System.setOut(new PrintStream(code, true, StandardCharsets.UTF_8));
    Class<?> generated = Values.nativeClassFor(VanillaGlobalMutableState.class);

    Path work = Files.createDirectories(Path.of(arguments[1]));
    Path source =
        Files.write(work.resolve(generated.getSimpleName() + ".java"), code.toByteArray());
    String[] options = {"-proc:none", "-nowarn", "-d", work.toString(), source.toString()};
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, options) != 0) {
      throw new IllegalStateException("the class that Chronicle Map generates does not compile");
    }
    Path compiled = work.resolve(generated.getName().replace('.', '/') + ".class");
    Files.write(Path.of(arguments[0]), Files.readAllBytes(compiled));
  }
}
