package dev.redblue.cli.data;

import static dev.redblue.cli.data.Descriptions.describe;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.cli.Samples;
import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the texts a tilde ends a line. */
class DataFilesTest {
  @TempDir Path folder;
  private final CsvOptions csv = new CsvOptions();
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"f8", "f8-big-v2", "f4-fortran-v3", "f2", "i1", "i4-big-fortran", "i8"})
  void readsWhatNumPyWrites(String name) {
    Path file = Samples.of("npy/" + name + ".npy");
    assertThat(describe(read(file))).isEqualTo("2 x 3: 1 -2 3 4 5 -6");
    Data mapped = DataFiles.read(file, Storage.beside(folder.resolve("store")), csv, notes::add);
    assertThat(mapped.values().isMapped()).isTrue();
    assertThat(describe(mapped)).isEqualTo("2 x 3: 1 -2 3 4 5 -6");
  }

  @ParameterizedTest
  @CsvSource({
    "npy/c8-big-fortran.npy, 2 x 3: 1 0.5 -2 0.5 3 0.5 4 0.5 5 0.5 -6 0.5",
    "npy/u8-vector.npy, a vector of 2: 1 18446744073709552000",
    "matrix_market/lower.mtx, 3 x 3: 2.5 0 0 -1 4 0 0 0.15 1250.5",
    "matrix_market/symmetric.mtx, 2 x 2: 4 1 1 3",
    "matrix_market/hermitian.mtx, 2 x 2: 1 0 2 -3 2 3 0 0",
    "matrix_market/skew.mtx, 2 x 2: 0 -1 1 0",
    "csv/spreadsheet.csv, 2 x 2: 1.5 -2 4 5.25",
    "csv/complex.csv, 2 x 2: 1.5 2 0 -0.001 0 3 NaN 0"
  })
  void readsTheSamples(String name, String expected) {
    assertThat(describe(read(Samples.of(name)))).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"f8.npy", "c16-vector.npy"})
  void writesTheBytesThatNumPyWrites(String name) {
    DataFiles.write(folder.resolve(name), read(Samples.of("npy/" + name)));
    assertThat(folder.resolve(name)).hasSameBinaryContentAs(Samples.of("npy/" + name));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.npy", "a.MTX", "a.csv", "a.tsv"})
  void writtenDataKeepsEveryBit(String name) {
    double[] values = {0.1, -1e-300, Math.PI, 1e22, Double.MIN_VALUE, Double.NEGATIVE_INFINITY};
    for (Shape shape : List.of(Shape.matrix(2, 3), Shape.matrix(3, 1).withComplex(true))) {
      DataFiles.write(folder.resolve(name), new Data(shape, MemorySegment.ofArray(values)));
      Data read = read(folder.resolve(name));
      assertThat(read.shape()).isEqualTo(shape);
      assertThat(read.values().toArray(JAVA_DOUBLE)).containsExactly(values);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'(2, 3), }', '(9, 3), }', promises 9 x 3",
    "'(2, 3), }  ', '(2, 3, 1),}', 3 dimensions",
    "'(2, 3), }              ', '(900000000, 900000000)}', promises",
    "<f8, <U8, it holds text: its type '<U8'",
    "'NUMPY\u0001', 'NUMPY\u0004', newer"
  })
  void refusesADamagedNpy(String from, String to, String cause) throws IOException {
    String bytes = Files.readString(Samples.of("npy/f8.npy"), ISO_8859_1).replace(from, to);
    Path file = Files.writeString(folder.resolve("a.npy"), bytes, ISO_8859_1);
    assertThatThrownBy(() -> read(file))
        .hasMessageStartingWith(file + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5,2~3,-4",
        "\uFEFF1.5, 2,\r~\r~3, \u22124,\r~,,",
        "1,5;2~3;-4",
        "1,5\t2~3\t-4",
        "  1.5   2~  3    -4",
        "1,5 2~3 -4",
        "\"1,5\",\"2\"~\"3\",\"-4\"",
        "# comment~1.5E0,2~3,-4",
        "Matrix A, 2 x 2, from 2024; final~a,b~1.5,2~3,-4",
        "2024 results,~1.5,2~3,-4",
        ",0,1~0,1.5,2~1,3,-4"
      })
  void readsCsvAsPeopleSaveIt(String text) throws IOException {
    assertThat(describe(read(file(text)))).isEqualTo("2 x 2: 1.5 2 3 -4");
  }

  @Test
  void tellsOfASkippedHeading() throws IOException {
    assertThat(describe(read(file("Signal 1~re,im~1,2~3,4~5,6.5"))))
        .isEqualTo("a vector of 3: 1 2 3 4 5 6.5");
    assertThat(notes).hasSize(2).allMatch(note -> note.contains("as a heading"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1,2~3,4,5 | 2 | it has 3 values",
        "1,,2~3,4,5 | 1 | column 2: the cell is empty",
        "l,2~3,4 | 1 | 'l' is not a number",
        "1O~2~3 | 1 | '1O' is not a number",
        "NA~2~3 | 1 | 'NA' is not a number",
        "1~#DIV/0!~3 | 2 | not a number",
        "about 1.5~2~3 | 1 | 'about 1.5' is not a number",
        "1~\"\"~3 | 2 | it has 0 values",
        "a,b,c~1,2,~3,4, | 2 | column 3: the cell is empty",
        "1~2f | 2 | not a number",
        "1~10-200 | 2 | not a number",
        "1~0.5-12 | 2 | not a number",
        "1~1Q24 | 2 | not a number",
        "1~0.5+999 | 2 | not a number",
        "2 3 2~1 3 0.5~2 1 7 | 1 | Matrix Market without its banner",
        "% matrix market, complex~2 1~1 0~0 1 | 2 | Matrix Market without its banner",
        "3 3 2~1 1~3 2 | 2 | its banner is missing",
        "2 1~0.5~1.5 | 1 | its banner is missing",
        "1,2~3,4~total,6 | 3 | 'total'",
        "1.234;2,5 | 1 | disagree on the decimal mark",
        "1,234\t2~3\t4 | 1 | thousands separator",
        "1,5~2,05 | 2 | two columns or one",
        "0,1~1.5,2.5 | 1 | --header yes",
        "just words | 1 | no rows of numbers",
        "%%MatrixMarket matrix coordinate real symmetric~2 2 2~2 1 5~1 2 5 | 4 | stored twice",
        "%%MatrixMarket matrix coordinate real general~2000000 2000000 0 | 2 | the data needs"
      })
  void refusesWhatItCouldMisread(String text, int line, String cause) throws IOException {
    Path file = file(text);
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ", line " + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void readsFortransExponents() throws IOException {
    double[] expected = {1.25, -0.5e-101, 0.1e101, 0.25};
    assertThat(read(Samples.of("csv/fortran.txt")).values().toArray(JAVA_DOUBLE))
        .containsExactly(expected);
    Path matrix =
        file("%%MatrixMarket matrix array real general~4 1~1.25d0~-0.5-101~.1+101~2.5q-1");
    assertThat(read(matrix).values().toArray(JAVA_DOUBLE)).containsExactly(expected);
    assertThat(describe(read(file("1.5-104j~1D+0-2D-1j")))).isEqualTo("2 x 1: 1.5 -104 1 -0.2");
  }

  @Test
  void readsUnsignedIntegers() throws IOException {
    Path file =
        file("%%MatrixMarket matrix array unsigned-integer general~1 2~3~18446744073709551615");
    assertThat(read(file).values().toArray(JAVA_DOUBLE)).containsExactly(3, 0x1p64);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "[('id', '<i4'), ('mass', '<f8')] # 'id', 'mass'",
        "[('at', [('x', '<f4'), ('y', '<f4')]), ('', '|V4'), ('shape', '<f8', (2,))] # 'at',"
            + " 'shape'",
        "[(\"it's (a]\", '<f8'), ('温度', '<f8')] # 'it's (a]', '温度'"
      })
  void namesTheFieldsOfRecords(String descr, String fields) throws IOException {
    Path file = Files.write(folder.resolve("a.npy"), NumPyBytes.npy(descr, "0,", new byte[0]));
    assertThatThrownBy(() -> read(file))
        .hasMessageStartingWith(file + ": it holds records with the fields " + fields + ", not");
  }

  @Test
  void optionsSettleAnAmbiguousFile() throws IOException {
    csv.header = CsvOptions.Header.YES;
    assertThat(describe(read(file("0,1~1.5,2.5")))).isEqualTo("1 x 2: 1.5 2.5");
    csv.header = CsvOptions.Header.NO;
    assertThat(describe(read(file("0,1~1.5,2.5")))).isEqualTo("2 x 2: 0 1 1.5 2.5");
    assertThat(describe(read(file("2 3 1~1 3 7")))).isEqualTo("2 x 3: 2 3 1 1 3 7");
    csv.decimal = CsvOptions.Decimal.COMMA;
    assertThat(describe(read(file("1,5~2,05")))).isEqualTo("2 x 1: 1.5 2.05");
  }

  private Data read(Path file) {
    return DataFiles.read(file, Storage.heap(), csv, notes::add);
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data.csv"), text.replace('~', '\n'));
  }
}
