package dev.redblue.cli.data;

import static dev.redblue.cli.data.Descriptions.describe;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.redblue.scheduler.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Headers, row names and picked columns. In the texts a tilde ends a line. */
class TableLayoutTest {
  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"p\" \"q\"~\"1\" 1.5 2~\"2\" 3 -4",
        "\"p\" \"q\"~\"New York\" 1.5 2~\"a \\\"b\\\" c\" 3 -4",
        "\"p\" \"q\"~\"7\" 1,5 2~\"3\" 3 -4",
        "\"2020\" \"2021\"~\"7\" 1.5 2~\"3\" 3 -4",
        "p q~1 1.5 2~2 3 -4",
        "p\tq~17\t1.5\t2~5\t3\t-4",
        "p,q~u,1.5,2~v,3,-4",
        "p,q,~u,1.5,2,~v,3,-4,",
        "Three word title~\"p\" \"q\"~\"1\" 1.5 2~\"2\" 3 -4",
        "\"\" \"p\" \"q\"~\"1\" 1.5 2~\"2\" 3 -4",
        "\"\",\"10\",\"20\"~\"1\",1.5,2~\"2\",3,-4",
        "city,p,q~New York,1.5,2~San Jose,3,-4",
        "Title,,~code,p,q~NA,1.5,2~NL,3,-4",
        "day;p;q~2024-02-28;1,5;2~2024-02-29;3;-4",
        "u,1.5,2~v,3,-4"
      })
  void skipsTheRowsNamesAndSaysSo(String text) throws IOException {
    assertThat(read(text, "")).isEqualTo("2 x 2: 1.5 2 3 -4");
    assertThat(notes).anyMatch(note -> note.contains("first column as the rows' names"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "\"x\"~\"1\" 5~\"2\" 6 | `` | 2 x 1: 5 6",
        "My matrix~0.5 1 2~1.5 3 4 | `` | 2 x 3: 0.5 1 2 1.5 3 4",
        "Matrix~1,2~2,5 | `` | 2 x 2: 1 2 2 5",
        "My matrix~4 1 2~7 3 4 | --header yes | 2 x 2: 1 2 3 4",
        "My matrix~4 1 2~7 3 4 | --columns 1- | 2 x 3: 4 1 2 7 3 4",
        "1,2,3~4,5,6 | `` | 2 x 3: 1 2 3 4 5 6",
        "0,0,0~0.5,1.5,2.5 | `` | 2 x 3: 0 0 0 0.5 1.5 2.5",
        "1990,2000~1995,2010 | `` | 2 x 2: 1990 2000 1995 2010",
        "3 3 2~4 1 5~1 2 6 | `` | 3 x 3: 3 3 2 4 1 5 1 2 6",
        "1999,2000~5,6 | --header no | 2 x 2: 1999 2000 5 6",
        "city,1999,2000~u,5,6~v,7,8 | --header yes | 2 x 2: 5 6 7 8",
        "t,v~0.1,5~0.2,6 | --columns v | 2 x 1: 5 6",
        "t,v~0.1,5~0.2,6 | --columns V,1 | 2 x 2: 5 0.1 6 0.2",
        "t,v~s,mV~0.1,5 | --columns v | 1 x 1: 5",
        "# t v~0.1 5~0.2 6 | --columns v | 2 x 1: 5 6",
        "1,2,3,4~5,6,7,8 | --columns 3-,1-2 | 2 x 4: 3 4 1 2 7 8 5 6",
        "at,v,remark~1 May 10:00,5,~1 May 11:00,6,\"wet, cold\"~2 May,7, | --columns v | 3 x 1: 5 6"
            + " 7",
        "\"p\" \"q\"~\"1\" 5 6~\"2\" 7 8 | --columns q,2 | 2 x 2: 6 5 8 7",
        "id,1999,2000~1,5,6~2,7,8 | --columns 2000 | 2 x 1: 6 8",
        "t,im,re~0,1,2~1,3,4 | --columns re,im | a vector of 2: 2 1 4 3"
      })
  void reads(String text, String options, String expected) throws IOException {
    assertThat(read(text, options)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "1990,1995,2005~1.5,2,3 | `` | --header yes or --header no",
        "2024,2023~15,22 | `` | --header yes or --header no",
        "city,1999,2000~u,5,6~v,7,8 | `` | --header yes or --header no",
        "400 450 500~0.1 1e-05 0.3 | `` | --header yes or --header no",
        "My matrix~4 1 2~7 3 4 | `` | one cell short",
        "p,q~0.5,1,2~1.5,3,4 | `` | one cell short",
        "n,p,q~u,1~v,2,3 | `` | line 3: it has 2 values, but line 2 has 1",
        "n,p,q~u,,~v,2,3 | `` | line 2: column 2: the cell is empty",
        "u,1~v,2,3~w,4,5 | `` | line 2: it has 2 values",
        "n,p~u,1~2,3 | `` | line 2: column 1: 'u' is not a number",
        "p,q~EUR1.50,1~EUR2.50,3 | `` | line 2: column 1",
        "p,q~TRUE,1~FALSE,3 | `` | line 2: column 1",
        "p,n~1,u~2,v | `` | --columns picks",
        "t,v~1,2 | --columns w | no column 'w'; its columns are 1 to 2, named 't', 'v'",
        "1,2~3,4 | --columns 3 | no column '3'",
        "1,2~3,4 | --columns 0 | no column '0'",
        "1,2~3,4 | --columns 2-1 | no column '2-1'",
        "n,v,r~u,,dry~w,2,wet | --columns v | line 2: column 2: the cell is empty",
        "n,v,r~u,about 1.5,dry~w,2,wet | --columns v | line 2: column 2: 'about 1.5'",
        "2024-01-01,,dry~2024-01-02,2,wet | --columns 2 | line 1: column 2: the cell is empty",
        "v,v~1,2 | --columns v | both named",
        "n,v~u,~w,2 | --columns v | line 2: column 2: the cell is empty",
        "n,v~u,1~w,4,2~x,3 | --columns v | line 3: it has 3 values"
      })
  void refuses(String text, String options, String cause) {
    assertThatThrownBy(() -> read(text, options))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void tellsOfARowOfTotals() throws IOException {
    assertThat(read("n,v~u,1~w,2~Total,3", "")).isEqualTo("3 x 1: 1 2 3");
    assertThat(notes).anyMatch(note -> note.contains("line 4: the row 'Total' is read as data"));
  }

  @Test
  void tellsOfNumbersThatMayBeAHeaderBelowATitle() throws IOException {
    assertThat(read("Yearly rain~2001 2002~0.5 1.5", "")).isEqualTo("2 x 2: 2001 2002 0.5 1.5");
    assertThat(notes).anyMatch(note -> note.contains("line 2: '2001 2002' may be a row or"));
  }

  @Test
  void tellsWhereANumberIsAlsoAName() throws IOException {
    assertThat(read("0,1~5,6", "--header yes --columns 1")).isEqualTo("1 x 1: 5");
    assertThat(notes).anyMatch(note -> note.contains("the column of that name is number 2"));
  }

  private String read(String text, String options) throws IOException {
    CsvOptions csv = new CsvOptions();
    new CommandLine(csv)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(options.isEmpty() ? new String[0] : options.split(" ", -1));
    Path file = Files.writeString(folder.resolve("table"), text.replace('~', '\n'));
    return describe(DataFiles.read(file, Storage.heap(), csv, notes::add));
  }
}
