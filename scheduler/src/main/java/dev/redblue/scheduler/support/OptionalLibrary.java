package dev.redblue.scheduler.support;

import java.util.ArrayList;
import java.util.List;

/**
 * A dependency that users may exclude. No class that links against it may be touched before {@link
 * #modules} has found it.
 *
 * @param artifact its Maven coordinates
 * @param module the name of its automatic module
 * @param classes a class from each of its jars that RedBlue calls into
 */
public record OptionalLibrary(String artifact, String module, List<String> classes) {
  /**
   * The modules that hold it, or none if a part is missing. The caller's module must add a read of
   * each, since a named module does not read the class path unasked.
   */
  public List<Module> modules() {
    List<Module> found = new ArrayList<>();
    for (String name : classes) {
      try {
        found.add(Class.forName(name, false, OptionalLibrary.class.getClassLoader()).getModule());
      } catch (ClassNotFoundException | NoClassDefFoundError _) {
        return List.of();
      }
    }
    return found;
  }

  /** Says that some use needs it, and how to provide it. */
  public String absence(String use) {
    String remedy =
        OptionalLibrary.class.getModule().isNamed()
            ? "put it on the class path, or on the module path with --add-modules " + module
            : "put it on the class path";
    return "%s needs the library %s and its dependencies: %s".formatted(use, artifact, remedy);
  }
}
