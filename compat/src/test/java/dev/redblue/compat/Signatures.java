package dev.redblue.compat;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What a program can rely on in a class, as one line for each fact. A change that breaks a caller
 * or an implementer makes a line disappear; any other change only adds lines.
 */
final class Signatures {
  private Signatures() {}

  /** The facts of every public class outside the internal and support packages. */
  static SortedSet<String> ofJar(Path jar) throws IOException, ReflectiveOperationException {
    SortedSet<String> facts = new TreeSet<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (String entry : zip.stream().map(ZipEntry::getName).toList()) {
        if (entry.endsWith(".class")
            && !entry.matches(".*(/internal/|/support/|jmh_generated|-info).*")) {
          facts.addAll(of(load(entry.replace(".class", "").replace('/', '.'))));
        }
      }
    }
    return facts;
  }

  static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, Signatures.class.getClassLoader());
  }

  /** Each line starts with the class's name. */
  static List<String> of(Class<?> type) throws ReflectiveOperationException {
    if (!isVisible(type)) {
      return List.of();
    }
    List<String> facts = new ArrayList<>();
    facts.add(type.isInterface() ? "is an interface" : "is a class");
    if (!Modifier.isAbstract(type.getModifiers())) {
      facts.add("is concrete");
    }
    supertypes(type).forEach(parent -> facts.add("is a " + parent.getName()));
    if (isExtensible(type)) {
      facts.add("can be extended by implementing " + abstractMethods(type));
    }
    if (type.isEnum() || type.isSealed() || type.isRecord()) {
      facts.addAll(cases(type));
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      facts.add("new" + parameters(constructor));
    }
    for (Method method : type.getMethods()) {
      if (isOurs(method)) {
        facts.add(
            kind(method)
                + method.getGenericReturnType().getTypeName()
                + (" " + method.getName() + parameters(method)));
      }
    }
    for (Field field : type.getFields()) {
      facts.add(field(field));
    }
    return facts.stream()
        .filter(fact -> !isHidden(fact))
        .map(fact -> type.getName() + " " + fact.replaceAll("\\bjava\\.(lang|util)\\.", ""))
        .toList();
  }

  private static boolean isHidden(String text) {
    return text.contains(".internal.") || text.contains(".support.");
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(parent)))
        .filter(parent -> isVisible(parent) && parent != Object.class);
  }

  private static boolean isExtensible(Class<?> type) {
    return !type.isSealed()
        && !Modifier.isFinal(type.getModifiers())
        && (type.isInterface() || type.getConstructors().length > 0);
  }

  private static List<String> abstractMethods(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> Modifier.isAbstract(method.getModifiers()))
        .map(Method::getName)
        .sorted()
        .toList();
  }

  /** A record pattern names every component, and a switch every permitted subclass. */
  private static List<String> cases(Class<?> type) {
    if (type.isRecord()) {
      return List.of(
          "has the components "
              + Arrays.stream(type.getRecordComponents()).map(part -> part.getName()).toList());
    }
    return type.isEnum()
        ? List.of()
        : List.of("permits " + Arrays.toString(type.getPermittedSubclasses()));
  }

  /** Leaves out what the JDK gives, and what only serves an internal interface. */
  private static boolean isOurs(Method method) {
    return method.getDeclaringClass().getName().startsWith("dev.redblue.")
        && !method.isSynthetic()
        && supertypes(method.getDeclaringClass())
            .filter(parent -> isHidden(parent.getName()))
            .flatMap(parent -> Stream.of(parent.getMethods()))
            .noneMatch(inherited -> inherited.getName().equals(method.getName()));
  }

  private static String parameters(Executable code) {
    String thrown = code.getExceptionTypes().length == 0 ? "" : " throws ";
    return "("
        + names(code.getGenericParameterTypes())
        + (code.isVarArgs() ? "...)" : ")")
        + (thrown + names(code.getGenericExceptionTypes()));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }

  /** Callers are compiled with a constant's value. */
  private static String field(Field field) throws IllegalAccessException {
    boolean constant = Modifier.isStatic(field.getModifiers()) && field.getType().isPrimitive();
    return kind(field)
        + (field.getGenericType().getTypeName() + " " + field.getName())
        + (constant ? " = " + field.get(null) : "");
  }

  private static String kind(Member member) {
    return Modifier.isStatic(member.getModifiers()) ? "static " : "";
  }
}
