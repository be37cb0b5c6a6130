package dev.redblue.bench.simulate;

import dev.redblue.bench.Svg;
import dev.redblue.cli.Units;
import dev.redblue.scheduler.support.Messages;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Predicted time against k as an SVG, on logarithmic axes, with a curve for each r. */
final class TimePlot {
  private static final int WIDTH = 480;
  private static final int HEIGHT = 260;
  private static final List<String> COLOURS =
      List.of("#c0392b", "#2563a8", "#2e8b57", "#b8860b", "#7b4397", "#555");

  private final Svg svg = new Svg(WIDTH + 190, HEIGHT + 100);
  private final List<SimulatedPoint> points;
  private final double across;
  private final double bottom;
  private final double up;

  private TimePlot(List<SimulatedPoint> all) {
    points =
        all.stream()
            .filter(point -> point.seconds() > 0)
            .sorted(Comparator.comparingInt(SimulatedPoint::shades))
            .toList();
    var times =
        points.stream().mapToDouble(point -> Math.log10(point.seconds())).summaryStatistics();
    across =
        Math.log(Math.max(2, points.stream().mapToInt(SimulatedPoint::shades).max().orElse(2)));
    bottom = points.isEmpty() ? 0 : Math.floor(times.getMin());
    up = points.isEmpty() ? 1 : Math.floor(times.getMax()) + 1 - bottom;
  }

  static String of(String title, List<SimulatedPoint> points) {
    TimePlot plot = new TimePlot(points);
    String text = Messages.printable(title).replace("&", "&amp;").replace("<", "&lt;");
    plot.svg.add(
        "<g transform='translate(70 50)'><text y='-26' font-size='13' font-weight='bold'>A"
            + " simulation: %s</text>",
        text);
    plot.axes();
    List<Long> memories =
        plot.points.stream().map(SimulatedPoint::fastMemory).distinct().sorted().toList();
    IntStream.range(0, memories.size()).forEach(i -> plot.curve(i, memories.get(i)));
    plot.svg.add("</g>");
    return plot.svg.finish();
  }

  private long x(int shades) {
    return Math.round(WIDTH * Math.log(shades) / across);
  }

  private long y(double seconds) {
    return Math.round(HEIGHT * (1 - (Math.log10(seconds) - bottom) / up));
  }

  private void axes() {
    for (int step = 0; step <= up; step++) {
      double seconds = Math.pow(10, bottom + step);
      svg.add("<path d='M0 %dH%d' stroke='#e4e4e4'/>", y(seconds), WIDTH);
      svg.add(
          "<text x='-6' y='%d' text-anchor='end'>%s</text>",
          y(seconds) + 4, Units.seconds(seconds));
    }
    points.stream()
        .map(SimulatedPoint::shades)
        .distinct()
        .forEach(
            k ->
                svg.add(
                    "<text x='%d' y='%d' text-anchor='middle'>%d</text>", x(k), HEIGHT + 16, k));
    svg.add(
        "<text x='%d' y='%d' text-anchor='middle'>shades of all processes, k; predicted, not"
            + " measured</text>",
        WIDTH / 2, HEIGHT + 36);
  }

  private void curve(int number, long memory) {
    String colour = COLOURS.get(number % COLOURS.size());
    svg.add(
        "<text x='%d' y='%d' fill='%s'>&#9679; r = %s</text>",
        WIDTH + 16, 4 + 16 * number, colour, Units.bytes(memory));
    StringBuilder path = new StringBuilder();
    for (SimulatedPoint point :
        points.stream().filter(each -> each.fastMemory() == memory).toList()) {
      svg.add(
          "<circle cx='%d' cy='%d' r='3' fill='%s'/>",
          x(point.shades()), y(point.seconds()), colour);
      path.append(x(point.shades())).append(',').append(y(point.seconds())).append(' ');
    }
    svg.add("<polyline points='%s' fill='none' stroke='%s'/>", path, colour);
  }
}
