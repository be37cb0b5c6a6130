package dev.redblue.bench;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The sweep as an SVG: for each family, speed against size, with ours beside the peer's. */
final class SweepPlot {
  private static final int COLUMNS = 2;
  private static final int PANEL_WIDTH = 440;
  private static final int PANEL_HEIGHT = 270;
  private static final int LEFT = 50;
  private static final int TOP = 36;
  private static final int WIDTH = 370;
  private static final int HEIGHT = 190;
  private static final String OURS = "#c0392b";
  private static final String THEIRS = "#2563a8";

  private final Svg svg;

  private SweepPlot(int panels) {
    svg = new Svg(COLUMNS * PANEL_WIDTH, Math.ceilDiv(panels, COLUMNS) * PANEL_HEIGHT);
  }

  static String of(Map<SweepFamily, List<SweepPoint>> families) {
    SweepPlot plot = new SweepPlot(families.size());
    int index = 0;
    for (Map.Entry<SweepFamily, List<SweepPoint>> entry : families.entrySet()) {
      int x = index % COLUMNS * PANEL_WIDTH + LEFT;
      int y = index++ / COLUMNS * PANEL_HEIGHT + TOP;
      plot.svg.add("<g transform='translate(%d %d)'>", x, y);
      plot.panel(entry.getKey(), entry.getValue());
      plot.svg.add("</g>");
    }
    return plot.svg.finish();
  }

  private void panel(SweepFamily family, List<SweepPoint> points) {
    DoubleSummaryStatistics sizes =
        points.stream().mapToDouble(point -> Math.log10(point.shape().flops())).summaryStatistics();
    int first = (int) Math.floor(sizes.getMin());
    int decades = (int) Math.floor(sizes.getMax()) + 1 - first;
    double fastest =
        points.stream()
            .flatMapToDouble(p -> DoubleStream.of(speed(p, p.seconds()), speed(p, p.peerSeconds())))
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    int step = 5 * (int) Math.ceil(fastest / 25);
    axes(family, first, decades, step);
    for (SweepPoint point : points) {
      double x = (Math.log10(point.shape().flops()) - first) / decades * WIDTH;
      double ours = HEIGHT * (1 - speed(point, point.seconds()) / (5 * step));
      double theirs = HEIGHT * (1 - speed(point, point.peerSeconds()) / (5 * step));
      svg.add("<g><title>%s</title>", point.shape().label());
      if (Double.isFinite(theirs)) {
        svg.add("<path d='M%.1f %.1fV%.1f' stroke='#bbb'/>", x, ours, theirs);
        svg.add("<circle cx='%.1f' cy='%.1f' r='3' fill='white' stroke='%s'/>", x, theirs, THEIRS);
      }
      svg.add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/></g>", x, ours, OURS);
    }
  }

  private void axes(SweepFamily family, int first, int decades, int step) {
    svg.add("<text y='-14' font-size='13' font-weight='bold'>%s</text>", family.title());
    svg.add(
        "<text x='%d' y='-14' text-anchor='end'><tspan fill='%s'>&#9679; RedBlue</tspan>"
            + " <tspan fill='%s'>&#9675; %s</tspan></text>",
        WIDTH, OURS, THEIRS, family.peer());
    for (int line = 0; line <= 5; line++) {
      int y = HEIGHT - line * HEIGHT / 5;
      svg.add("<path d='M0 %dH%d' stroke='#e4e4e4'/>", y, WIDTH);
      svg.add("<text x='-5' y='%d' text-anchor='end'>%d</text>", y + 4, line * step);
    }
    for (int decade = 0; decade <= decades; decade++) {
      svg.add(
          "<text x='%d' y='%d' text-anchor='middle'>1e%d</text>",
          decade * WIDTH / decades, HEIGHT + 15, first + decade);
    }
    svg.add("<text x='%d' y='%d' text-anchor='middle'>operations</text>", WIDTH / 2, HEIGHT + 30);
    svg.add(
        "<text transform='rotate(-90)' x='%d' y='-34' text-anchor='middle'>GFLOP/s</text>",
        -HEIGHT / 2);
  }

  private static double speed(SweepPoint point, double seconds) {
    return point.shape().flops() / seconds / 1e9;
  }
}
