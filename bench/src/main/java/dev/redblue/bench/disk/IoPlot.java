package dev.redblue.bench.disk;

import dev.redblue.bench.Svg;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** I/O against fast memory as an SVG, on logarithmic axes, with a panel for each workload. */
final class IoPlot {
  private static final int PANEL_WIDTH = 440;
  private static final int WIDTH = 350;
  private static final int HEIGHT = 190;
  private static final int MEBI_BITS = 20;

  private final Svg svg;
  private int left;
  private int across;
  private int bottom;
  private int up;

  /** A run, with the fast memory that it may take and the paper's lower bound on its bytes. */
  record Point(long fastBytes, DiskRun run, double boundBytes) {}

  record Panel(String title, List<Point> points) {}

  private IoPlot(int panels) {
    svg = new Svg(panels * PANEL_WIDTH, HEIGHT + 100);
  }

  static String of(List<Panel> panels) {
    IoPlot plot = new IoPlot(panels.size());
    for (int i = 0; i < panels.size(); i++) {
      plot.svg.add("<g transform='translate(%d 56)'>", i * PANEL_WIDTH + 64);
      plot.panel(panels.get(i));
      plot.svg.add("</g>");
    }
    return plot.svg.finish();
  }

  private void panel(Panel panel) {
    List<Point> points = panel.points;
    var xs =
        points.stream().mapToDouble(point -> log((double) point.fastBytes)).summaryStatistics();
    var ys =
        points.stream()
            .flatMap(
                p ->
                    Stream.of(
                        p.boundBytes, (double) p.run.strategyBytes(), (double) p.run.diskBytes()))
            .filter(bytes -> bytes > 0)
            .mapToDouble(IoPlot::log)
            .summaryStatistics();
    left = (int) Math.floor(xs.getMin());
    across = (int) Math.floor(xs.getMax()) + 1 - left;
    bottom = (int) Math.floor(ys.getMin());
    up = (int) Math.floor(ys.getMax()) + 1 - bottom;
    svg.add("<text y='-36' font-size='13' font-weight='bold'>%s</text>", panel.title);
    for (int step = 0; step <= up; step++) {
      int y = HEIGHT - step * HEIGHT / up;
      svg.add("<path d='M0 %dH%d' stroke='#e4e4e4'/>", y, WIDTH);
      svg.add("<text x='-5' y='%d' text-anchor='end'>%s</text>", y + 4, label(bottom + step));
    }
    for (int step = 0; step <= across; step++) {
      svg.add(
          "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
          step * WIDTH / across, HEIGHT + 15, label(left + step));
    }
    svg.add(
        "<text x='%d' y='%d' text-anchor='middle'>fast memory, k r, in MiB</text>",
        WIDTH / 2, HEIGHT + 32);
    svg.add(
        "<text transform='rotate(-90)' x='%d' y='-44' text-anchor='middle'>MiB moved</text>",
        -HEIGHT / 2);
    curve(0, "disk", "#c0392b", points, point -> point.run.diskBytes());
    curve(1, "strategy", "#2563a8", points, point -> point.run.strategyBytes());
    curve(2, "lower bound", "#555", points, Point::boundBytes);
  }

  private void curve(
      int number, String name, String colour, List<Point> points, ToDoubleFunction<Point> bytes) {
    svg.add("<text x='%d' y='-16' fill='%s'>&#9679; %s</text>", 80 * number, colour, name);
    StringBuilder path = new StringBuilder();
    for (Point point : points.stream().filter(each -> bytes.applyAsDouble(each) > 0).toList()) {
      long x = Math.round((log((double) point.fastBytes) - left) / across * WIDTH);
      long y = Math.round(HEIGHT * (1 - (log(bytes.applyAsDouble(point)) - bottom) / up));
      svg.add("<circle cx='%d' cy='%d' r='%d' fill='%s'/>", x, y, number == 0 ? 4 : 2, colour);
      path.append(x).append(',').append(y).append(' ');
    }
    svg.add("<polyline points='%s' fill='none' stroke='%s'/>", path, colour);
  }

  private static double log(double bytes) {
    return Math.log(bytes) / Math.log(2) - MEBI_BITS;
  }

  private static String label(int power) {
    return power < 0 ? "1/" + (1L << -power) : String.valueOf(1L << power);
  }
}
