// The page of a sweep: each figure against the measured time, then the tables.

function scatter(figure, colour) {
  const [SIDE, LEFT, BOTTOM] = [530, 62, 430];
  const times = data.configurations.flatMap(run => [run.measuredSeconds, run.predictedSeconds, run.paperSeconds]);
  const [low, high] = [Math.min(...times) / 1.4, Math.max(...times) * 1.4];
  const logarithmic = (start, end) => seconds => scale(Math.log(low), Math.log(high), start, end)(Math.log(seconds));
  const [x, y] = [logarithmic(LEFT, SIDE - 16), logarithmic(BOTTOM, 18)];
  const levels = Array.from({length: 10}, (_, i) => [10 ** (i - 7), 3 * 10 ** (i - 7)]).flat()
    .filter(level => low < level && level < high);
  const band = [[low, 0.9], [high, 0.9], [high, 1.1], [low, 1.1]].map(([at, factor]) => `${x(at)},${y(at * factor)}`);
  const dots = data.configurations.map(run => explain(
    svg('circle', {cx: x(run.measuredSeconds), cy: y(run[figure]), r: 4, fill: colour, 'fill-opacity': 0.7, stroke: '#fff'}),
    () => `${run.name}\nmeasured: ${time(run.measuredSeconds)}\n${figure}: ${time(run[figure])}`));
  return section(figure, 'Against the measured time. The band is an error of 10%.', [], canvas(SIDE, BOTTOM + 24,
    levels.map(level => [
      gridLine(x(level), y(low), x(level), y(high)), label(x(level), BOTTOM + 14, time(level), 'middle'),
      gridLine(x(low), y(level), x(high), y(level)), label(LEFT - 8, y(level), time(level), 'end')]),
    svg('polygon', {points: band.join(' '), fill: 'var(--wait)', opacity: 0.7}), dots));
}

function table({title, note, rows}) {
  const lines = rows.map((cells, row) => html('tr', {}, cells.map(cell => html(row ? 'td' : 'th', {}, cell))));
  return section(title, note, [], html('div', {class: 'scroll'}, html('table', {}, lines)));
}

fill(main, {}, [
  header('Predicted against measured', data.method, [
    ['median error', percent(data.predicted.medianError)],
    ['90th percentile', percent(data.predicted.p90Error)],
    ['run-to-run spread', percent(data.spread.medianError)]]),
  html('div', {class: 'pair'},
    scatter('predictedSeconds', 'var(--compute)'),
    scatter('paperSeconds', 'var(--save)')),
  data.tables.map(table),
]);
