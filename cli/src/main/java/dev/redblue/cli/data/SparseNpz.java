package dev.redblue.cli.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.Limits;
import dev.redblue.scheduler.support.FileLimits;
import dev.redblue.scheduler.support.Messages;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A CSR, CSC or COO matrix as SciPy's {@code save_npz} writes it. Its arrays are streamed side by
 * side, so it takes no memory of its own, and can be read once.
 */
final class SparseNpz {
  private static final int FORMAT_BYTES = 1024;
  private static final Pattern TEXT_ARRAY = Pattern.compile("(?s)'descr': *+'[|<>][SU].*\n(.*)");

  /** Takes entries in any order. Those for one place add up. */
  interface EntryConsumer {
    void accept(int row, int column, double real, double imaginary);
  }

  private final NpzArchive archive;
  private final String format;
  private final NpzMember values;
  private final int entries;
  private final Shape shape;

  /** Whether an archive has the members that SciPy knows a sparse matrix by. */
  static boolean isIn(NpzArchive archive) {
    return archive.has("format") && archive.has("data") && format(archive) != null;
  }

  /** The name is in bytes or, from old versions, in UTF-32. */
  private static @Nullable String format(NpzArchive archive) {
    Matcher text =
        TEXT_ARRAY.matcher(new String(archive.firstBytes("format", FORMAT_BYTES), ISO_8859_1));
    return text.find() ? text.group(1).replace("\0", "") : null;
  }

  SparseNpz(NpzArchive archive) {
    this.archive = archive;
    format = String.valueOf(format(archive));
    if (!List.of("csr", "csc", "coo").contains(format)) {
      throw archive.error(
          "the sparse format %s is not read; save the matrix's .tocsr(), .tocsc() or .tocoo()"
              .formatted(Messages.quote(format)));
    }
    values = archive.member("data");
    Shape stored = values.header().shape();
    if (!stored.vector()) {
      throw values.error("it is " + stored + ", but must be a vector");
    }
    entries = stored.rows();
    shape = readShape(archive.member("shape")).withComplex(stored.complex());
    if (Math.max(shape.rows(), shape.columns()) > 2L * entries + FileLimits.EMPTY_ROWS) {
      throw archive.error(
          "it promises %s, far more than its %d entries can fill".formatted(shape, entries));
    }
  }

  private static Shape readShape(NpzMember sides) {
    long dimensions = sides.header().shape().doubles();
    if (dimensions < 1 || dimensions > 2) {
      throw sides.error(
          "it has " + dimensions + " dimensions, but only vectors and matrices can be used");
    }
    int rows = sides.nextIndex(Limits.EDGES);
    return dimensions == 1 ? Shape.vector(rows) : Shape.matrix(rows, sides.nextIndex(Limits.EDGES));
  }

  Shape shape() {
    return shape;
  }

  /** The number of stored entries. */
  int entries() {
    return entries;
  }

  TypedData toDense(Storage storage) {
    Data data;
    try {
      data = storage.zeros(shape);
    } catch (InputException e) {
      throw archive.error(String.valueOf(e.getMessage()));
    }
    forEach(data::add);
    return new TypedData(data, values.header().epsilon(), false);
  }

  void forEach(EntryConsumer consumer) {
    if (format.equals("coo")) {
      readCoordinates(consumer);
    } else {
      // SciPy stores a vector as one row, and here it is one column.
      readCompressed(consumer, format.equals("csr") && !shape.vector());
    }
  }

  private void readCompressed(EntryConsumer consumer, boolean byRows) {
    int major = byRows ? shape.rows() : shape.columns();
    int minor = byRows ? shape.columns() : shape.rows();
    NpzMember starts = member("indptr", Shape.vector(major + 1));
    NpzMember indices = member("indices", Shape.vector(entries));
    int at = starts.nextIndex(0);
    for (int outer = 0; outer < major; outer++) {
      int end = starts.nextIndex(entries);
      if (end < at) {
        throw starts.error("it falls from %d to %d, but must never fall".formatted(at, end));
      }
      for (; at < end; at++) {
        int inner = indices.nextIndex(minor - 1);
        pass(consumer, byRows ? outer : inner, byRows ? inner : outer);
      }
    }
    // As in SciPy, what lies past the last start is spare room.
    indices.skipRest();
    values.skipRest();
  }

  private void readCoordinates(EntryConsumer consumer) {
    NpzMember rows;
    NpzMember columns;
    if (archive.has("coords") || shape.vector()) {
      rows = member("coords", Shape.matrix(shape.vector() ? 1 : 2, entries));
      columns = rows;
      if (!shape.vector() && !rows.header().fortran()) {
        columns = archive.member("coords");
        for (int i = 0; i < entries; i++) {
          columns.next();
        }
      }
    } else {
      rows = member("row", Shape.vector(entries));
      columns = member("col", Shape.vector(entries));
    }
    for (int i = 0; i < entries; i++) {
      int row = rows.nextIndex(shape.rows() - 1);
      pass(consumer, row, shape.vector() ? 0 : columns.nextIndex(shape.columns() - 1));
    }
  }

  private void pass(EntryConsumer consumer, int row, int column) {
    consumer.accept(row, column, values.next(), shape.complex() ? values.next() : 0);
  }

  private NpzMember member(String name, Shape expected) {
    NpzMember member = archive.member(name);
    Shape found = member.header().shape();
    if (!found.withComplex(false).equals(expected)) {
      throw member.error(
          "it is %s, but %d entries in %s need %s".formatted(found, entries, shape, expected));
    }
    return member;
  }
}
