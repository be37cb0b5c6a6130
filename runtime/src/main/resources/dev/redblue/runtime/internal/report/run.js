// The page of a run: its small charts, and the order of its parts.

const {predicted, measured, paper, errorsPerMille, facts, title} = data;
const PARTS = [...PHASES, 'dispatch'];
const PART_KEY = PARTS.map(part => [part, `var(--${part})`]);
const partsOf = ({phases, dispatch}) => [...phases, dispatch];
const perMille = count => signed(count / 1000, percent);

function whereTheTimeWent() {
  const bars = [['paper', paper], ['predicted', predicted], ['measured', measured]].filter(([, bar]) => bar);
  const left = widest(bars.map(([name]) => name)) + 8;
  const right = widest(bars.map(([, bar]) => time(bar.seconds)), 'strong') + 6;
  const chart = responsive(width => {
    const x = scale(0, largest(bars.map(([, bar]) => bar.seconds)), left, width - right);
    return canvas(width, 4 + 38 * bars.length, bars.map(([name, bar], row) => {
      const y = 4 + 38 * row;
      const segments = partsOf(bar).map((seconds, part, all) => {
        const [start, length] = [x(sum(all.slice(0, part))), x(seconds) - x(0)];
        const share = `${Math.round(100 * seconds / bar.seconds)}%`;
        const ink = {style: `fill: ${part < 2 ? '#fff' : 'var(--ink)'}`};
        return length > 0 && explain(svg('g', {},
          svg('rect', {x: start, y, width: length, height: 28, fill: PART_KEY[part][1]}),
          length > textWidth(share) + 6 && fill(label(start + length / 2, y + 14, share, 'middle'), ink, [])),
        () => `${PARTS[part]}: ${time(seconds)}`);
      });
      return [label(left - 8, y + 14, name, 'end'), ...segments,
        label(x(bar.seconds) + 6, y + 14, time(bar.seconds), 'start', 'strong')];
    }));
  });
  return section(measured ? 'Where the time went' : 'Where the time will go',
    'The mean shade, and dispatch: handing the run to the workers and back. The paper counts the busiest shade, '
    + 'and waits only for L.', PART_KEY.slice(-1), chart);
}

function whereTheErrorWent() {
  const errors = partsOf(predicted).map((seconds, part) => seconds - partsOf(measured)[part]);
  const rows = [...PARTS.map((name, part) => [name, errors[part], errorsPerMille[part], PART_KEY[part][1]]),
    ['total', sum(errors), sum(errorsPerMille), 'var(--soft)']];
  const reach = Math.max(largest(rows.map(([, error]) => Math.abs(error))), measured.seconds / 20);
  const left = widest(PARTS) + 8;
  const shares = widest(rows.map(([, , share]) => perMille(share)), 'strong') + 14;
  const times = widest(rows.map(([, error]) => signed(error, time))) + 10;
  const height = 21 * rows.length;
  return section('Where the error went', 'Predicted less measured, and its share of the measured time.', [],
    responsive(width => {
      const x = scale(-reach, reach, left, width - shares - times);
      return canvas(width, height, gridLine(0, height - 21, width, height - 21),
        svg('line', {x1: x(0), x2: x(0), y2: height, stroke: 'var(--soft)'}),
        rows.map(([name, error, share, colour], row) => {
          const y = 10.5 + 21 * row;
          return [label(left - 8, y, name, 'end'),
            svg('rect', {x: x(Math.min(0, error)), y: y - 7.5, width: Math.abs(x(error) - x(0)), height: 15, fill: colour}),
            label(width - shares, y, signed(error, time), 'end'),
            label(width, y, perMille(share), 'end', 'strong')];
        }));
    }));
}

/** A chart by superstep. Its marks are a function of the two scales. */
function bySuperstep(low, high, levels, format, marks) {
  const left = widest(levels.map(format)) + 8;
  return responsive(width => {
    const x = scale(0, SUPERSTEPS, left, width - 28);
    const y = scale(low, high, 132, 16);
    return canvas(width, 156,
      levels.map(level => [gridLine(left, y(level), width - 28, y(level)), label(left - 8, y(level), format(level), 'end')]),
      axisLabels(ticks(0, SUPERSTEPS, 6).filter(Number.isInteger), x, 146, whole, width),
      marks(x, y));
  });
}

function occupancy() {
  const peak = largest(data.occupancy.map(largest));
  const size = lines => bytes(lines * data.lineBytes);
  const key = SHADES <= 4 ? data.occupancy.map((_, shade) => [`shade ${shade}`, shadeColour(shade)]) : [];
  // Where r dwarfs the use, a chart that reached up to it would show nothing.
  const top = 10 * peak < data.r ? peak : data.r;
  const chart = bySuperstep(0, top, top ? [0, top / 2, top] : [0], size, (x, y) => [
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
  // Dispatch comes first, so that the line ends at the whole error.
  const lead = ends(predicted).map((end, span) => predicted.dispatch - measured.dispatch + end - actual[span]);
  const least = measured.seconds / 50;
  const [low, high] = [Math.min(-least, ...lead), Math.max(least, ...lead)];
  const chart = bySuperstep(low, high, ticks(low, high, 5), level => signed(level, time), (x, y) => [
    svg('line', {x1: x(0), x2: x(SUPERSTEPS), y1: y(0), y2: y(0), stroke: 'var(--soft)'}),
    svg('polyline', {points: lead.map((seconds, span) => `${x(data.starts[span])},${y(seconds)}`).join(' '),
      fill: 'none', stroke: 'var(--save)', 'stroke-width': 2, 'stroke-linejoin': 'round'})]);
  return section('When the error arose', 'Predicted less measured time so far, by superstep, from dispatch on.', [], chart);
}

const [endToEnd, shortest, longest] = data.predictedEndToEnd;
const figures = [[`predicted end to end, ${time(shortest)} to ${time(longest)}`, time(endToEnd)]];
if (data.measuredEndToEnd) figures.push(['measured end to end', time(data.measuredEndToEnd)]);
figures.push(['predicted in slow memory', time(predicted.seconds)]);
if (measured) figures.push([errorsPerMille ? 'measured' : 'measured, after resuming', time(measured.seconds)]);
if (errorsPerMille) figures.push(['error', perMille(sum(errorsPerMille))]);
const caveats = [facts.simulation, facts.load ?? (data.underLoad && 'the machine was busy during calibration')];
show(
  header(title, [facts.graph, `k = ${SHADES}, r = ${bytes(data.r * data.lineBytes)}`, ...caveats].filter(Boolean).join('; '),
    figures),
  timelines(),
  html('div', {class: 'pair'}, whereTheTimeWent(), errorsPerMille && whereTheErrorWent(), occupancy(), errorsPerMille && drift()),
  data.pebbling && pebbling(data.pebbling),
  section('The run', '', [], html('table', {class: 'facts'},
    Object.entries(facts).map(([name, text]) => html('tr', {}, html('td', {}, name), html('td', {}, text))))));
