// Each shade's timeline, predicted above measured. A span is one superstep, or several merged.

const PHASES = ['compute', 'save', 'wait', 'load'];
const PHASE_KEY = PHASES.map(phase => [phase, `var(--${phase})`]);
const SHADES = data.predicted.lanes.length;
const SPANS = data.starts.length - 1;
const SUPERSTEPS = data.starts[SPANS];

/** A lane's spans, each with its start, end and phases in seconds. */
function spansOf(lane) {
  let end = 0;
  return data.starts.slice(1).map((next, index) => {
    const phases = lane.slice(4 * index, 4 * index + 4).map(nanos => nanos / 1e9);
    const start = end;
    end += sum(phases);
    return {start, end, phases, first: data.starts[index], last: next - 1};
  });
}

const box = (x, y, width, height) =>
  `M${x.toFixed(2)} ${y.toFixed(2)}h${width.toFixed(2)}v${height.toFixed(2)}h${(-width).toFixed(2)}z`;

/** An outline for each phase, with the phases one after another. */
function inSequence(spans, x, top, height) {
  const outlines = PHASES.map(() => '');
  for (const span of spans) {
    let at = span.start;
    span.phases.forEach((seconds, phase) => {
      outlines[phase] += box(x(at), top, x(at + seconds) - x(at), height);
      at += seconds;
    });
  }
  return outlines;
}

/** The same where spans are too narrow for that: each column stacks the phases' shares of it. */
function inShares(spans, x, top, height) {
  const STEP = 4;
  const columns = new Map();
  for (const {start, end, phases} of spans) {
    const [from, to] = [x(start) / STEP, x(end) / STEP];
    for (let column = Math.floor(from); column < to && from < to; column++) {
      const overlap = Math.min(to, column + 1) - Math.max(from, column);
      const shares = columns.get(column) ?? PHASES.map(() => 0);
      columns.set(column, shares.map((share, phase) => share + overlap * phases[phase] / (end - start)));
    }
  }
  const outlines = PHASES.map(() => '');
  const left = x(spans[0].start);
  columns.forEach((shares, column) => {
    let y = top + height;
    for (const phase of [0, 1, 3, 2]) {
      const tall = height * shares[phase] / sum(shares);
      y -= tall;
      outlines[phase] += box(Math.max(left, column * STEP), y, sum(shares) * STEP, tall);
    }
  });
  return outlines;
}

function describeSpan(lane, span) {
  const which = span.first === span.last
    ? `superstep ${whole(span.first)}` : `supersteps ${whole(span.first)} to ${whole(span.last)}`;
  return [`shade ${lane.shade}, ${lane.kind}, ${which}`,
    ...PHASES.map((phase, i) => `${phase}: ${time(span.phases[i])}`)].join('\n');
}

function timelines() {
  const tall = SHADES <= 4 ? 28 : 14;
  const kinds = ['predicted', 'measured'].filter(kind => data[kind]);
  const lanes = data.predicted.lanes.flatMap((_, shade) => kinds.map((kind, i) => ({
    shade, kind, spans: spansOf(data[kind].lanes[shade]),
    top: 4 + (shade * kinds.length + i) * (tall + 3) + shade * 10,
  })));
  const bottom = lanes.at(-1).top + tall + 5;
  const end = largest(lanes.map(lane => lane.spans.at(-1)?.end ?? 0));
  const LEFT = textWidth(`shade ${SHADES - 1}`, 'strong') + widest(kinds) + 18;
  const chart = svg('svg', {class: 'zoomable'});
  const selection = svg('rect', {height: bottom, fill: 'var(--ink)', opacity: 0.15});
  const note = html('p');
  let [from, to, anchor, width] = [0, end, null, 0];
  const right = () => width - 20;

  function draw() {
    const position = scale(from, to, LEFT, right());
    const x = seconds => Math.min(right(), Math.max(LEFT, position(seconds)));
    const visible = lanes.map(lane => lane.spans.filter(span => span.end > from && span.start < to));
    const dense = visible.some(spans => spans.length > (right() - LEFT) / 6 || spans.some(span => span.last > span.first));
    const instants = ticks(from, to, Math.max(4, width / 110));
    chart.setAttribute('viewBox', `0 0 ${width} ${bottom + 20}`);
    chart.replaceChildren(...instants.map(tick => gridLine(x(tick), 0, x(tick), bottom)),
      ...axisLabels(instants, x, bottom + 11, tick => time(tick, 12), width));
    lanes.forEach((lane, i) => {
      const middle = lane.top + tall / 2;
      const outlines = visible[i].length ? (dense ? inShares : inSequence)(visible[i], x, lane.top, tall) : [];
      chart.append(
        label(0, middle, lane.kind === 'predicted' ? `shade ${lane.shade}` : '', 'start', 'strong'),
        label(LEFT - 8, middle, lane.kind, 'end'),
        ...outlines.map((d, phase) =>
          svg('path', {d, fill: PHASE_KEY[phase][1], opacity: lane.kind === 'predicted' ? 0.62 : 1})));
    });
    note.textContent = counted(SUPERSTEPS, 'superstep')
      + (dense ? ', not drawn apart: each column shows the share of each phase.' : '.')
      + ' Drag to zoom, double-click to go back.';
  }

  const point = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
  const instant = x => scale(LEFT, right(), from, to)(x);
  const dragged = event => [anchor, point(event).x].map(x => Math.min(right(), Math.max(LEFT, x))).sort((a, b) => a - b);
  chart.onpointerdown = event => {
    anchor = point(event).x;
    chart.setPointerCapture(event.pointerId);
  };
  chart.onpointermove = event => {
    const [first, last] = dragged(event);
    if (anchor !== null && last - first > 4) chart.append(fill(selection, {x: first, width: last - first}, []));
  };
  chart.onpointerup = event => {
    const [first, last] = dragged(event);
    if (anchor !== null && last - first > 4 && instant(last) - instant(first) > 1e-8) {
      [from, to] = [instant(first), instant(last)];
      draw();
    }
    anchor = null;
    selection.remove();
  };
  chart.ondblclick = () => {
    [from, to] = [0, end];
    draw();
  };
  explain(chart, event => {
    const {x, y} = point(event);
    const lane = lanes.find(({top}) => top <= y && y <= top + tall);
    const span = x >= LEFT && lane?.spans.find(each => each.end > instant(x));
    return span ? describeSpan(lane, span) : '';
  });
  return section('Timelines', '', PHASE_KEY, note, responsive(available => {
    width = available;
    draw();
    return chart;
  }));
}
