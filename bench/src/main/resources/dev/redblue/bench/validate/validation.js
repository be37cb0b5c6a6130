// The page of a sweep: each figure against the measured time, then the tables.

function scatter(figure, colour, width) {
  const [LEFT, bottom] = [62, Math.min(430, 0.85 * width)];
  const times = data.configurations.flatMap(run => [run.measuredSeconds, run.predictedSeconds, run.paperSeconds]);
  const [low, high] = [Math.min(...times) / 1.4, Math.max(...times) * 1.4];
  const logarithmic = (start, end) => seconds => scale(Math.log(low), Math.log(high), start, end)(Math.log(seconds));
  const [x, y] = [logarithmic(LEFT, width - 16), logarithmic(bottom, 18)];
  const factors = y(1) - y(3) >= 18 ? [1, 3] : [1];
  const levels = Array.from({length: 10}, (_, i) => factors.map(factor => factor * 10 ** (i - 7))).flat()
    .filter(level => low < level && level < high);
  const band = [[low, 0.9], [high, 0.9], [high, 1.1], [low, 1.1]].map(([at, factor]) => `${x(at)},${y(at * factor)}`);
  const dots = data.configurations.map(run => explain(
    svg('circle', {cx: x(run.measuredSeconds), cy: y(run[figure]), r: 4, fill: colour, 'fill-opacity': 0.7, stroke: '#fff'}),
    () => `${run.name}\nmeasured: ${time(run.measuredSeconds)}\n${figure}: ${time(run[figure])}`));
  return canvas(width, bottom + 24,
    levels.map(level => [
      gridLine(x(level), y(low), x(level), y(high)),
      gridLine(x(low), y(level), x(high), y(level)), label(LEFT - 8, y(level), time(level), 'end')]),
    axisLabels(levels, x, bottom + 14, time, width),
    svg('polygon', {points: band.join(' '), fill: 'var(--wait)', opacity: 0.7}), dots);
}

const againstMeasured = (figure, colour) => section(figure, 'Against the measured time. The band is an error of 10%.', [],
  responsive(width => scatter(figure, colour, width)));

function table({title, note, rows}) {
  const lines = rows.map((cells, row) => html('tr', {}, cells.map(cell => html(row ? 'td' : 'th', {}, cell))));
  return section(title, note, [], html('div', {class: 'scroll'}, html('table', {}, lines)));
}

show(
  header('Predicted against measured', data.method, [
    ['median error', percent(data.predicted.medianError)],
    ['90th percentile', percent(data.predicted.p90Error)],
    ['run-to-run spread', percent(data.spread.medianError)]]),
  html('div', {class: 'pair'},
    againstMeasured('predictedSeconds', 'var(--compute)'),
    againstMeasured('paperSeconds', 'var(--save)')),
  data.tables.map(table));
