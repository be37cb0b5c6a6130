// The page of a run: its small charts, and the order of its parts.

const HALF = 530;
const {predicted, measured, paper, facts} = data;

function whereTheTimeWent() {
  const bars = [['paper', paper], ['predicted', predicted], ['measured', measured]].filter(([, bar]) => bar);
  const x = scale(0, largest(bars.map(([, bar]) => sum(bar.phases))), 72, HALF - 62);
  const rows = bars.map(([name, {phases, seconds}], row) => {
    const y = 4 + 38 * row;
    const parts = phases.map((part, phase) => {
      const [left, width] = [x(sum(phases.slice(0, phase))), x(part) - x(0)];
      const share = `${Math.round(100 * part / sum(phases))}%`;
      const ink = {style: `fill: ${phase < 2 ? '#fff' : 'var(--ink)'}`};
      return explain(svg('g', {},
        svg('rect', {x: left, y, width, height: 28, fill: PHASE_KEY[phase][1]}),
        width > 30 && fill(label(left + width / 2, y + 14, share, 'middle'), ink, [])),
      () => `${PHASES[phase]}: ${time(part)}`);
    });
    return [label(64, y + 14, name, 'end'), ...parts, label(x(sum(phases)) + 6, y + 14, time(seconds), 'start', 'strong')];
  });
  return section(measured ? 'Where the time went' : 'Where the time will go',
    'The mean shade. The paper counts the busiest, and waits only for L.', [], canvas(HALF, 118, rows));
}

function whereTheErrorWent() {
  const errors = PHASES.map((_, phase) => predicted.phases[phase] - measured.phases[phase]);
  const reach = Math.max(largest(errors.map(Math.abs)), measured.seconds / 20);
  const x = scale(-reach, reach, 72, HALF - 140);
  const rows = errors.map((error, phase) => {
    const y = 4 + 28 * phase;
    return [label(64, y + 10, PHASES[phase], 'end'),
      svg('rect', {x: x(Math.min(0, error)), y, width: Math.abs(x(error) - x(0)), height: 20, fill: PHASE_KEY[phase][1]}),
      label(HALF - 66, y + 10, signed(error, time), 'end'),
      label(HALF, y + 10, signed(error / measured.seconds, percent), 'end', 'strong')];
  });
  return section('Where the error went', 'Predicted less measured, and its share of the measured time.', [],
    canvas(HALF, 118, svg('line', {x1: x(0), x2: x(0), y2: 112, stroke: 'var(--soft)'}), rows));
}

/** A chart by superstep. Its marks are a function of the two scales. */
function bySuperstep(low, high, levels, format, marks) {
  const x = scale(0, SUPERSTEPS, 72, HALF - 28);
  const y = scale(low, high, 132, 16);
  return canvas(HALF, 156,
    levels.map(level => [gridLine(72, y(level), HALF - 28, y(level)), label(64, y(level), format(level), 'end')]),
    ticks(0, SUPERSTEPS, 6).filter(Number.isInteger).map(tick => label(x(tick), 146, whole(tick), 'middle')),
    marks(x, y));
}

function occupancy() {
  const peak = largest(data.occupancy.map(largest));
  const size = lines => bytes(lines * data.lineBytes);
  const key = SHADES <= 4 ? data.occupancy.map((_, shade) => [`shade ${shade}`, shadeColour(shade)]) : [];
  // Where r dwarfs the use, a chart that reached up to it would show nothing.
  const top = 10 * peak < data.r ? peak : data.r;
  const chart = bySuperstep(0, top, [0, top / 2, top], size, (x, y) => [
    data.occupancy.map((peaks, shade) => {
      const steps = peaks.map((lines, span) => `V${y(lines).toFixed(1)}H${x(data.starts[span + 1]).toFixed(1)}`);
      return svg('path', {d: `M${x(0)} ${y(0)}${steps.join('')}V${y(0)}`, fill: shadeColour(shade), 'fill-opacity': 0.1,
        stroke: shadeColour(shade), 'stroke-width': SPANS > 200 ? 1 : shade ? 1.5 : 3});
    }),
    top === data.r && [
      svg('line', {x1: x(0), x2: x(SUPERSTEPS), y1: y(top), y2: y(top), stroke: 'var(--ink)', 'stroke-dasharray': '5 4'}),
      label(x(SUPERSTEPS) + 8, y(top), 'r', 'start', 'strong')]]);
  return section('Fast memory', `Red pebbles, by superstep: at most ${size(peak)} of r = ${size(data.r)}.`, key, chart);
}

function drift() {
  const ends = ({lanes}) => {
    const spans = lanes.map(spansOf);
    return [0, ...spans[0].map((_, span) => sum(spans.map(lane => lane[span].end)) / SHADES)];
  };
  const actual = ends(measured);
  const lead = ends(predicted).map((end, span) => end - actual[span]);
  const least = measured.seconds / 50;
  const [low, high] = [Math.min(-least, ...lead), Math.max(least, ...lead)];
  const chart = bySuperstep(low, high, ticks(low, high, 5), level => signed(level, time), (x, y) => [
    svg('line', {x1: x(0), x2: x(SUPERSTEPS), y1: y(0), y2: y(0), stroke: 'var(--soft)'}),
    svg('polyline', {points: lead.map((seconds, span) => `${x(data.starts[span])},${y(seconds)}`).join(' '),
      fill: 'none', stroke: 'var(--save)', 'stroke-width': 2, 'stroke-linejoin': 'round'})]);
  return section('When the error arose', 'Predicted less measured time so far, by superstep.', [], chart);
}

// A graph's workload is the path of its file.
const title = facts.workload.replace(/^.*[\\/]/, '');
const compared = measured?.seconds > 0;
const figures = [['predicted', time(predicted.seconds)]];
if (compared) {
  figures.push(['measured', time(measured.seconds)], ['error', signed(predicted.seconds / measured.seconds - 1, percent)]);
}
figures.push(['by the paper’s cost', time(paper.seconds)]);
fill(main, {}, [
  header(title, `${facts.graph}; k = ${SHADES}, r = ${bytes(data.r * data.lineBytes)}`, figures),
  timelines(),
  html('div', {class: 'pair'}, whereTheTimeWent(), compared && whereTheErrorWent(), occupancy(), compared && drift()),
  data.pebbling && pebbling(data.pebbling),
  section('The run', '', [], html('table', {class: 'facts'},
    Object.entries(facts).map(([name, text]) => html('tr', {}, html('td', {}, name), html('td', {}, text))))),
]);
