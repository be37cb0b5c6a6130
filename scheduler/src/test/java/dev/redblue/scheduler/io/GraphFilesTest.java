package dev.redblue.scheduler.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.redblue.scheduler.Graph;
import dev.redblue.scheduler.InputException;
import dev.redblue.scheduler.io.GraphFiles.Weights;
import dev.redblue.scheduler.support.FileLimits;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the tables a tilde ends a line, and a node is name(work,size,traffic) with its inputs. */
class GraphFilesTest {
  private static final String BANNER = "%%MatrixMarket matrix coordinate real ";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "2 3 4~1 5~0 2 3~2 7 1~0~1 0~0 0~1 1~1 2~0 2 | 0(1,3,2) 1(0,5,5) 2(7,1,1)<1<0",
        "1 2 2~0 1~0 0~1 4 2~0 3 5 | 0(3,5,5)<1 1(4,2,2)",
        "% vertex types present~1 2 2~0~0 9~1 69~0 0~0 1 % pin | 0(1,1,1) 1(1,1,1)<0",
        "0 1 0~0 3.0e+00 | 0(3,1,1)",
        "0 0 0 | ``",
        "DiGraph { b -> a -> c } | b(1,1,1) a(1,1,1)<b c(1,1,1)<a",
        "digraph { 0 -> 2; 1 -> 2 } | 0(1,1,1) 1(1,1,1) 2(1,1,1)<0<1",
        "digraph { b; a -> {b c} -> d } | b(1,1,1)<a a(1,1,1) c(1,1,1)<a d(1,1,1)<b<c",
        "digraph { a, b:p -> c, d [work_weight=9] }"
            + " | a(1,1,1) b(1,1,1) c(1,1,1)<a<b d(1,1,1)<a<b",
        "digraph { a, b [mem_weight=4]; c [comm_weight=2] } | a(1,4,4) b(1,4,4) c(1,1,2)",
        "digraph { a node [work_weight=2] { node [mem_weight=3] b a } edge [work_weight=5] c }"
            + " | a(1,1,1) b(2,3,3) c(2,1,1)",
        "digraph { subgraph s { a } x=y subgraph s { { b } } -> c } | a(1,1,1) b(1,1,1)"
            + " c(1,1,1)<a<b",
        "/* ~ */ digraph { \"t\" + \"d\" -> 数 # no~ td:n:e -> <<i>x</i>> // no~ }"
            + " | td(1,1,1) 数(1,1,1)<td <i>x</i>(1,1,1)<td",
        BANNER + "general~3 3 4~3 2 1~1 1 1~3 1 1~3 2 2 | 0(1,1,1) 1(1,1,1) 2(3,1,1)<0<1",
        BANNER + "symmetric~2 2 1~1 2 5 | 0(1,1,1) 1(2,1,1)<0",
        "%%matrixmarket matrix array real general~2 2~1~2~0~3 | 0(1,1,1) 1(2,1,1)<0"
      })
  void reads(String text, String expected) throws IOException {
    assertThat(describe(GraphFiles.read(file(text)))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`` | 1 | holds no graph",
        "My graph~0 0 0 | 1 | 'My graph' starts no graph",
        "% HyperDAG file format v2~0 0 0 | 1 | newer",
        "1 2 2~0~0~1~0 0 | 5 | ends early",
        "1 2 2~0~0~1~0 0~0 1~0 1 | 7 | more follow",
        "1 3 2~0~0~2~0 0~0 1 | 5 | node 1 has no line",
        "1 2 2~0~0~1~0 0~0 2 | 6 | no node 2",
        "1 2 2~0~0 -1~1~0 0~0 1 | 3 | negative",
        "0 1 0~0 1.000 | 2 | separators",
        "0 1 0~0 99999999999999999999 | 2 | at most",
        "0 2 0~0 9007199254740992~1 1 | 1 | total work",
        "2 2 4~0~1~0~1~0 0~0 1~1 1~1 0 | 9 | cycle: 0 -> 1 -> 0",
        "9 90000000 900000000~0 | 1 | far more",
        "0 100000001 0 | 1 | at most 100000000",
        "digraph {~a -> b~b -> a~c~} | 3 | cycle: a -> b -> a",
        "graph { a -- b } | 1 | undirected",
        "digraph {~a [work_weight=1.5]~} | 2 | whole number",
        "digraph {~\"a~} | 2 | never closed",
        "digraph {~a -> ~; } | 3 | no place for ';'",
        "digraph { a~ | 1 | ends before",
        "digraph { }~a -> b | 2 | follows",
        "digraph { }~graph { } | 2 | undirected",
        "digraph { a -> b }~digraph { b -> a } | 2 | cycle",
        "digraph { a }~digraph { b | 2 | ends before",
        BANNER + "general~2 2 1~1 2 5 | 3 | above the diagonal",
        BANNER + "general~2 2 2~1 1 5 | 3 | ends after 1",
        BANNER + "general~2 2 1~0 0 5 | 3 | counts from 1",
        BANNER + "general~2 2 1~1 1 5,5 | 3 | decimal point",
        BANNER + "general~2 3 0 | 2 | square",
        BANNER + "general~90000000 90000000 1~1 1 1 | 2 | far more"
      })
  void refuses(String text, int line, String cause) throws IOException {
    Path file = file(text);
    assertThatThrownBy(() -> GraphFiles.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ", line " + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void refusesPastTheLimitsOnNestingAndLines() throws IOException {
    int most = FileLimits.NESTING;
    Path deepest = file("digraph {" + "{".repeat(most) + "a" + "}".repeat(most + 1));
    assertThat(GraphFiles.read(deepest).nodes()).isOne();
    Path deeper = file("digraph {" + "{".repeat(100_000));
    assertThatThrownBy(() -> GraphFiles.read(deeper)).hasMessageContaining("nested at most");
    Path wide = file("%".repeat(FileLimits.LINE + 1));
    assertThatThrownBy(() -> GraphFiles.read(wide)).hasMessageContaining("a line may have");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32BE", "windows-1252"})
  void readsEveryEncodingAndLineEnd(String encoding) throws IOException {
    for (String end : List.of("\n", "\r\n", "\r")) {
      String text = "~// €~digraph {~\tcafé -> b~}".replace("~", end);
      Path file = Files.write(folder.resolve("g"), text.getBytes(Charset.forName(encoding)));
      assertThat(describe(GraphFiles.read(file))).isEqualTo("café(1,1,1) b(1,1,1)<café");
    }
  }

  @Test
  void readsGzipAndAByteOrderMark() throws IOException {
    Path file = folder.resolve("g.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write("\uFEFF0 1 0\n0 5".getBytes(UTF_8));
    }
    assertThat(describe(GraphFiles.read(file))).isEqualTo("0(5,1,1)");
  }

  @Test
  void typesAreNotWorkUnlessAsked() throws IOException {
    Path file = file("% There are 2 unique operation vertex types present~0 1 0~0 69");
    List<String> notes = new ArrayList<>();
    assertThat(GraphFiles.read(file, Weights.FILE, notes::add).work(0)).isEqualTo(69);
    assertThat(GraphFiles.read(file, Weights.UNIT, notes::add).work(0)).isOne();
    assertThat(notes).isEmpty();
    assertThat(GraphFiles.read(file, Weights.AUTO, notes::add).work(0)).isOne();
    assertThat(notes).singleElement().asString().contains("unit work");
  }

  @Test
  void writtenGraphsReadBack() {
    SplittableRandom random = new SplittableRandom(1);
    for (int nodes = 0; nodes < 25; nodes++) {
      Graph.Builder builder = Graph.builder();
      for (int node = 0; node < nodes; node++) {
        builder.addNode(random.nextInt(4), random.nextInt(3), random.nextInt(3));
        for (int i = 0; node > 0 && i < random.nextInt(3); i++) {
          builder.addEdge(node, random.nextInt(node));
        }
      }
      Graph graph = builder.build();
      assertThat(throughFile(graph, "g.hdag").fingerprint()).isEqualTo(graph.fingerprint());
      assertThat(throughFile(graph, "g.dot").fingerprint()).isEqualTo(graph.fingerprint());
      Graph triangle = throughFile(graph, "g.mtx");
      assertThat(triangle.edges()).isEqualTo(graph.edges());
      assertThat(throughFile(triangle, "g.mtx").fingerprint()).isEqualTo(triangle.fingerprint());
    }
  }

  @Test
  void namesStayTextInDot() {
    List<String> names =
        List.of("</script>", "=1+1", "node", "a\" -> \"b", "C:\\new\\", "two\nlines", "", "007");
    Graph.Builder builder = Graph.builder();
    names.forEach(name -> builder.name(builder.addNode(), name));
    Graph read = throughFile(builder.build(), "g.dot");
    assertThat(IntStream.range(0, read.nodes()).mapToObj(read::name))
        .containsExactlyElementsOf(names);
    assertThat(read.edges()).isZero();
  }

  @Test
  void onlyAQuoteIsEscapedInDot() throws IOException {
    List<String> spellings =
        List.of("\"p\\q\"", "\"p\\\\q\"", "\"p\\n\"", "\"p\\\\\"", "\"p\\\\\\\"\"");
    Graph graph = GraphFiles.read(file("digraph { " + String.join(" ", spellings) + " }"));
    assertThat(IntStream.range(0, graph.nodes()).mapToObj(graph::name))
        .containsExactly("p\\q", "p\\\\q", "p\\n", "p\\\\", "p\\\\\"");
    GraphFiles.write(folder.resolve("g.dot"), graph);
    assertThat(folder.resolve("g.dot")).content().contains(spellings);
  }

  @Test
  void everyNameOfBackslashesQuotesAndLineBreaksReadsBack() {
    List<String> names = new ArrayList<>(List.of(""));
    for (int i = 0; names.get(i).length() < 4; i++) {
      for (String next : List.of("\\", "\"", "\n", "n")) {
        names.add(names.get(i) + next);
      }
    }
    Graph.Builder builder = Graph.builder();
    names.forEach(name -> builder.name(builder.addNode(), name));
    Graph read = throughFile(builder.build(), "g.dot");
    assertThat(IntStream.range(0, read.nodes()).mapToObj(read::name))
        .containsExactlyElementsOf(names);
    builder.name(0, "<b>\\");
    assertThatThrownBy(() -> throughFile(builder.build(), "g.dot"))
        .hasMessageContaining("cannot hold");
  }

  @Test
  void appendedGraphsAreUnitedButKeepTheirDefaults() throws IOException {
    Path file =
        file(
            "digraph { node [work_weight=2] subgraph s { a } -> b }"
                + "strict digraph two { node [mem_weight=3] b -> c; subgraph s { d } -> c }"
                + "~digraph { a -> b; e }");
    List<String> notes = new ArrayList<>();
    assertThat(describe(GraphFiles.read(file, Weights.AUTO, notes::add)))
        .isEqualTo("a(2,1,1) b(2,3,3)<a c(1,3,3)<b<d d(1,3,3) e(1,1,1)");
    assertThat(notes).singleElement().asString().contains("3 graphs");
  }

  @ParameterizedTest
  @CsvSource({"general, 0", "symmetric, 1", "skew-symmetric, 1", "hermitian, 1"})
  void tellsOfADroppedUpperTriangle(String symmetry, int count) throws IOException {
    List<String> notes = new ArrayList<>();
    GraphFiles.read(file(BANNER + symmetry + "~2 2 1~2 1 5"), Weights.AUTO, notes::add);
    assertThat(notes).hasSize(count).allMatch(note -> note.contains("only the lower triangle"));
  }

  @Test
  void aLongChainNeedsNoRecursion() throws IOException {
    String chain =
        IntStream.range(0, 30_000).mapToObj(i -> "n" + i).collect(Collectors.joining(" -> "));
    Graph graph = GraphFiles.read(file("digraph { " + chain + " }"));
    assertThat(throughFile(graph, "g.hdag").edges()).isEqualTo(29_999);
  }

  @Test
  void readsEveryPublicGraph() throws IOException {
    Path graphs = Path.of(System.getProperty("redblue.root"), "../shared/graphs");
    assumeTrue(Files.isDirectory(graphs));
    try (Stream<Path> files = Files.walk(graphs)) {
      assertThat(files.filter(Files::isRegularFile).map(GraphFiles::read)).hasSizeGreaterThan(50);
    }
    for (String name : List.of("instance_bicgstab", "instance_k-means")) {
      Graph older = GraphFiles.read(graphs.resolve("older-layout/" + name + ".txt"));
      Graph newer = GraphFiles.read(graphs.resolve("spaa/" + name + ".hdag"));
      assertThat(older.edges()).isEqualTo(newer.edges());
      assertThat(older.totalWork()).isEqualTo(newer.totalWork());
    }
  }

  private Graph throughFile(Graph graph, String name) {
    GraphFiles.write(folder.resolve(name), graph);
    return GraphFiles.read(folder.resolve(name));
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("graph"), text.replace('~', '\n'));
  }

  private static String describe(Graph graph) {
    StringBuilder text = new StringBuilder();
    for (int node = 0; node < graph.nodes(); node++) {
      text.append(
          " %s(%d,%d,%d)"
              .formatted(
                  graph.name(node), graph.work(node), graph.size(node), graph.traffic(node)));
      for (int i = 0; i < graph.inDegree(node); i++) {
        text.append('<').append(graph.name(graph.input(node, i)));
      }
    }
    return text.toString().strip();
  }
}
