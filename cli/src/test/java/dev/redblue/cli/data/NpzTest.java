package dev.redblue.cli.data;

import static dev.redblue.cli.data.Descriptions.describe;
import static dev.redblue.cli.data.NumPyBytes.npy;
import static dev.redblue.cli.data.NumPyBytes.numbers;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.cli.Samples;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NpzTest {
  private static final String TRIANGLE = "4 x 4: 2 0 0 0 -1 4 0 0 0 0 5 0 3 0 -2 8";
  private static final long HEAP = 1 << 20;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "csr.npz, " + TRIANGLE,
    "csc-stored.npz, " + TRIANGLE,
    "coo-repeated.npz, " + TRIANGLE,
    "one-stored.npz, " + TRIANGLE,
    "csc-wide-complex.npz, 2 x 3: 0 0 1 2 0 0 3 0 0 0 0 -4",
    "csr-vector.npz, a vector of 4: 0 7 0 9",
    "coo-vector.npz, a vector of 4: 0 7 0 9",
    "several.npz:a, 2 x 3: 1 -2 3 4 5 -6",
    "several.npz:b.npy, a vector of 3: 1 2 3",
    "csr.npz:shape, a vector of 2: 4 4"
  })
  void readsWhatNumPyAndSciPyWrite(String name, String expected) {
    Path file = Samples.of("npz/" + name);
    assertThat(describe(read(file))).isEqualTo(expected);
    Data mapped =
        DataFiles.read(file, Storage.beside(folder.resolve("store")), new CsvOptions(), _ -> {});
    assertThat(mapped.values().isMapped()).isTrue();
    assertThat(describe(mapped)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "npz/several.npz | the arrays 'a', 'b', 'title'; name one after a colon",
        "npz/several.npz:c | no member 'c', only 'a', 'b', 'title'",
        "npz/several.npz:title | member 'title': it holds text",
        "npy/f8.npy:a | 'a' cannot be picked",
        "matrix_market/lower.mtx:1 | '1' cannot be picked"
      })
  void refusesAnUnclearMember(String name, String cause) {
    assertRefused(Samples.of(name), cause);
  }

  @Test
  void aColonMayBelongToTheName() throws IOException {
    Path file = Files.copy(Samples.of("npz/several.npz"), folder.resolve("at 12:30"));
    assertThat(read(Path.of(file + ":b")).shape()).isEqualTo(Shape.vector(3));
    Files.copy(Samples.of("npz/csr.npz"), Path.of(file + ":b"));
    assertThat(describe(read(Path.of(file + ":b")))).isEqualTo(TRIANGLE);
  }

  @Test
  void aMemberMayBeLongerThanTheBuffer() throws IOException {
    double[] values = new SplittableRandom(1).doubles(150 * 200).toArray();
    Path file = zip(Map.of("x.npy", numbers("f8", "150, 200", values)));
    assertThat(read(file).values().toArray(JAVA_DOUBLE)).isEqualTo(values);
  }

  @Test
  void readsCoordinatesInOneArray() throws IOException {
    Map<String, byte[]> members = sparse("coo");
    members.put("coords.npy", numbers("i4", "2, 3", 1, 0, 1, 2, 1, 0));
    assertThat(describe(read(zip(members)))).isEqualTo("2 x 3: 0 6 0 7 0 5");
  }

  @Test
  void aSparseTriangleIsNeverDense() throws IOException {
    int size = 20_000;
    byte[] diagonal =
        numbers("i4", size + ",", IntStream.range(0, size).asDoubleStream().toArray());
    Map<String, byte[]> members = sparse("coo");
    members.putAll(
        Map.of(
            "row.npy",
            diagonal,
            "col.npy",
            diagonal,
            "shape.npy",
            numbers("i4", "2,", size, size)));
    members.put(
        "data.npy",
        numbers("f4", size + ",", new SplittableRandom(1).doubles(size, 1, 2).toArray()));
    Path file = zip(members);
    assertThat(
            DataFiles.readTriangle(file, Storage.heap(HEAP), new CsvOptions(), _ -> {}).entries())
        .isEqualTo(size);
    assertRefused(file, "the data needs");
    assertThatThrownBy(
            () -> DataFiles.readTriangle(file, Storage.heap(HEAP / 8), new CsvOptions(), _ -> {}))
        .hasMessageContaining("do not fit in the heap");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "csr | indices | i4 | 0 3 1 | 'indices': it holds 3, where only 0 to 2",
        "csr | indices | i4 | 0 -1 1 | it holds -1",
        "csr | indices | f8 | 0 1 1 | must hold integers",
        "csr | indices | i4 | 0 1 | 'indices': it is a vector of 2",
        "csr | indptr | i4 | 1 2 3 | 'indptr': it holds 1",
        "csr | indptr | i4 | 0 2 1 | falls from 2 to 1",
        "csr | indptr | i4 | 0 2 4 | it holds 4",
        "csc | indptr | i4 | 0 2 3 | need a vector of 4",
        "coo | row | i4 | 0 2 1 | 'row': it holds 2",
        "coo | shape | i4 | 900000000 900000000 | far more",
        "coo | shape | i4 | 2 3 4 | 3 dimensions",
        "coo | shape | i4 | 0 3 | 'row': it holds 0",
        "dia | offsets | i4 | 0 | .tocsr()"
      })
  void refusesASparseMatrixThatContradictsItself(
      String format, String member, String type, String values, String cause) throws IOException {
    double[] elements = Arrays.stream(values.split(" ")).mapToDouble(Double::parseDouble).toArray();
    Map<String, byte[]> members = sparse(format);
    members.put(member + ".npy", numbers(type, elements.length + ",", elements));
    assertRefused(zip(members), cause);
  }

  /** The header and the directory agree on the claim, so only the packed bytes can refute it. */
  @ParameterizedTest
  @CsvSource({"100000000, packed bytes can hold", "101, shorter", "99, longer"})
  void refusesAFalseSize(int claimed, String cause) throws IOException {
    byte[] member = npy("'<f8'", claimed + ",", new byte[100 * Double.BYTES]);
    byte[] bytes = Files.readAllBytes(zip(Map.of("x.npy", member)));
    int unpackedSize = new String(bytes, ISO_8859_1).lastIndexOf("PK\1\2") + 24;
    ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(unpackedSize, member.length + (claimed - 100) * Double.BYTES);
    assertRefused(Files.write(folder.resolve("a.npz"), bytes), cause);
  }

  @Test
  void refusesWhatIsNoArchiveOfArrays() throws IOException {
    assertRefused(zip(Map.of()), "empty");
    assertRefused(zip(Map.of("xl/workbook.xml", new byte[1])), "workbook");
    assertRefused(zip(Map.of("x.npy", new byte[20])), "does not start as a .npy");
    assertRefused(
        zip(Map.of("x.npy", npy("'|u1'", "500000,", new byte[500_000]))), "the data needs");
    byte[] one = numbers("f8", "1,", 1);
    String both = Files.readString(zip(Map.of("x.npy", one, "y.npy", one)), ISO_8859_1);
    assertRefused(
        Files.writeString(folder.resolve("a.npz"), both.replace("y.npy", "x.npy"), ISO_8859_1),
        "two members");
    assertRefused(
        Files.writeString(folder.resolve("a.npz"), both.substring(0, 200), ISO_8859_1),
        "cut short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"one-stored.npz", "csr.npz"})
  void noDamagedByteChangesANumber(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(Samples.of("npz/" + name));
    int refused = 0;
    for (int at = 0; at < bytes.length; at++) {
      byte[] damaged = bytes.clone();
      damaged[at] ^= (byte) (1 << (at % Byte.SIZE));
      Path file = Files.write(folder.resolve("a.npz"), damaged);
      try {
        assertThat(describe(read(file))).as("byte %d", at).isEqualTo(TRIANGLE);
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith(file.toString());
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(bytes.length / 3);
  }

  /** A sound 2 x 3 matrix as CSR and as COO. */
  private static Map<String, byte[]> sparse(String format) {
    return new HashMap<>(
        Map.of(
            "format.npy", npy("'|S3'", "", format.getBytes(ISO_8859_1)),
            "shape.npy", numbers("i4", "2,", 2, 3),
            "data.npy", numbers("f8", "3,", 5, 6, 7),
            "indptr.npy", numbers("i4", "3,", 0, 2, 3),
            "indices.npy", numbers("i4", "3,", 0, 2, 1),
            "row.npy", numbers("i4", "3,", 0, 0, 1),
            "col.npy", numbers("i4", "3,", 0, 2, 1)));
  }

  private Path zip(Map<String, byte[]> entries) throws IOException {
    return NumPyBytes.zip(folder.resolve("a.npz"), entries);
  }

  private static Data read(Path file) {
    return DataFiles.read(file, Storage.heap(HEAP), new CsvOptions(), _ -> {});
  }

  private static void assertRefused(Path file, String cause) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
