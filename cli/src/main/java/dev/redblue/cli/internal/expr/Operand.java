package dev.redblue.cli.internal.expr;

import dev.redblue.array.ElementType;
import dev.redblue.array.Shape;
import dev.redblue.cli.data.Triangle;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** An array that a program is given under a name. It is read or made when first asked for. */
public interface Operand {
  /** Whether a program could refer to an array by this text. */
  static boolean isName(String text) {
    return Lexer.NAME.matcher(text).matches() && !ProgramParser.KEYWORDS.contains(text);
  }

  /** Its name in the program. */
  String name();

  /** Whether it stays the same from run to run. */
  boolean isConstant();

  /** Its elements' type. */
  ElementType type();

  /** Its extents. */
  Shape shape();

  /** Its elements, in their own type and in rows. */
  MemorySegment values();

  /** Whether it comes from a file that lists only some entries. */
  boolean isSparse();

  /** Its entries as those of a lower triangle, if it is sparse. They are never made dense. */
  Optional<Triangle> triangle();
}
