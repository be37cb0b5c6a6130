package dev.redblue.array;

import java.util.Locale;

/** The type of an array's elements, named as in NumPy. */
public enum ElementType {
  /** A {@code float}. */
  FLOAT32,
  /** A {@code double}. */
  FLOAT64,
  /** Two {@code float}s: the real part and the imaginary part. */
  COMPLEX64,
  /** Two {@code double}s. */
  COMPLEX128;

  /** The type of that precision and kind. */
  public static ElementType of(boolean single, boolean complex) {
    if (complex) {
      return single ? COMPLEX64 : COMPLEX128;
    }
    return single ? FLOAT32 : FLOAT64;
  }

  /** Whether its parts are {@code float}s. */
  public boolean isSingle() {
    return this == FLOAT32 || this == COMPLEX64;
  }

  /** Whether it has an imaginary part. */
  public boolean isComplex() {
    return this == COMPLEX64 || this == COMPLEX128;
  }

  /** The numbers in an element: 1 or 2. */
  public int parts() {
    return isComplex() ? 2 : 1;
  }

  /** The bytes in an element. */
  public int bytes() {
    return parts() * (isSingle() ? Float.BYTES : Double.BYTES);
  }

  /** The real type of the same precision. */
  public ElementType real() {
    return of(isSingle(), false);
  }

  /** The complex type of the same precision. */
  public ElementType complex() {
    return of(isSingle(), true);
  }

  /** The narrowest type that holds both. */
  public ElementType promote(ElementType other) {
    return of(isSingle() && other.isSingle(), isComplex() || other.isComplex());
  }

  /** NumPy's name. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
