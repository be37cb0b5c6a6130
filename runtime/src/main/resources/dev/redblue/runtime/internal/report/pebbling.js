// A small graph, with a slider that steps through its pebbling.

const REDS = ['#cf3a45', '#f6a07f', '#7c1626', '#f08fb4', '#e06a12', '#a8326e', '#b9846f', '#f2c14e'];
const shadeColour = shade => REDS[shade % REDS.length];

/** Columns from left to right. A source stands just before its first reader. */
function layers(nodes) {
  const readers = nodes.map(() => []);
  const depth = [];
  nodes.forEach(({inputs}, node) => {
    depth[node] = largest(inputs.map(input => depth[input] + 1));
    inputs.forEach(input => readers[input].push(node));
  });
  const columns = Array.from({length: largest(depth) + 1}, () => []);
  nodes.forEach(({inputs}, node) => {
    const isSource = !inputs.length && readers[node].length;
    columns[isSource ? Math.min(...readers[node].map(reader => depth[reader])) - 1 : depth[node]].push(node);
  });
  // Sorting each column by the mean height of its neighbours, to and fro, untangles the edges.
  const height = [];
  const spread = column => column.forEach((node, i) => { height[node] = (i + 0.5) / column.length; });
  columns.forEach(spread);
  for (let sweep = 0; sweep < 9; sweep++) {
    for (const column of sweep % 2 ? [...columns].reverse() : columns) {
      const pull = node => {
        const neighbours = sweep % 2 ? readers[node] : nodes[node].inputs;
        return neighbours.length ? sum(neighbours.map(other => height[other])) / neighbours.length : height[node];
      };
      spread(column.sort((a, b) => pull(a) - pull(b)));
    }
  }
  return columns;
}

/** Who holds what after so many steps. */
function pebblesAfter({nodes, steps, sourcesLoaded}, count) {
  const pebbles = nodes.map(({inputs}) => ({red: new Set(), blue: sourcesLoaded && !inputs.length, seen: false}));
  for (const [shade, move, node] of steps.slice(0, count).flatMap(step => step.moves)) {
    pebbles[node].red[move === 'delete' ? 'delete' : 'add'](shade);
    pebbles[node].blue ||= move === 'save';
    pebbles[node].seen = true;
  }
  return pebbles;
}

function pebble({x, y}, radius, {red, blue, seen}) {
  const around = Math.PI * radius;
  // A stroke as wide as the disc, with dashes, gives each shade an equal wedge.
  const wedges = [...red].sort().map((shade, i) => svg('circle', {
    cx: x, cy: y, r: radius / 2, fill: 'none', stroke: shadeColour(shade), 'stroke-width': radius,
    'stroke-dasharray': `${around / red.size} ${around}`, 'stroke-dashoffset': -i * around / red.size,
  }));
  return [
    blue && svg('circle', {cx: x, cy: y, r: radius * 1.33, fill: '#fff', stroke: '#2f7fd0', 'stroke-width': radius / 3.5}),
    svg('circle', {cx: x, cy: y, r: radius, fill: seen ? 'var(--wait)' : '#fff', stroke: '#9aa1ad'}),
    ...wedges];
}

/** The graph at a width, or wider if it must, and a function that puts pebbles and moves on it. */
function board(nodes, columns, available) {
  const rows = largest(columns.map(column => column.length));
  const width = Math.max(available, 24 * columns.length);
  const height = Math.max(150, Math.min(56 * rows, Math.max(460, 18 * rows)));
  const [across, down] = [width / columns.length, height / rows];
  const radius = Math.min(12, across / 3.2, down / 3.2);
  const at = [];
  columns.forEach((column, i) => column.forEach((node, row) => {
    at[node] = {x: (i + 0.5) * across, y: (row + 0.5) * height / column.length, column: i};
  }));

  function edge(input, node, stroke, thickness) {
    const [a, b] = [at[input], at[node]];
    // An edge that skips columns bows, so that it does not run through their nodes.
    const bow = b.column - a.column > 1 ? Math.min(height / 3, 0.12 * (b.x - a.x)) * (a.y > height / 2 ? 1 : -1) : 0;
    const d = `M${a.x} ${a.y}Q${(a.x + b.x) / 2} ${(a.y + b.y) / 2 + bow} ${b.x} ${b.y}`;
    return svg('path', {d, fill: 'none', stroke, 'stroke-width': thickness});
  }

  function caption({name}, node) {
    const {x, y} = at[node];
    if (down >= 44) return label(x, y + radius + 15, shortened(name, across - 8), 'middle');
    const offset = 1.6 * radius + 2;
    return textWidth(name) <= across - offset - 1.6 * radius && x + offset + textWidth(name) <= width
      && label(x + offset, y, name);
  }

  const changing = svg('g');
  const picture = canvas(width, height + 14,
    nodes.map(({inputs}, node) => inputs.map(input => edge(input, node, '#d5d8df', 1))), changing,
    nodes.map(caption));
  picture.style.minWidth = width > available ? `${width}px` : '';
  const place = (pebbles, moves) => changing.replaceChildren(svg('g', {},
    moves.map(([shade, move, node]) => [
      ...(move === 'compute' ? nodes[node].inputs : []).map(input => edge(input, node, shadeColour(shade), 2.2)),
      svg('circle', {cx: at[node].x, cy: at[node].y, r: radius * 2.1, fill: shadeColour(shade), opacity: 0.22})]),
    nodes.map(({name}, node) => svg('g', {}, svg('title', {}, name), pebble(at[node], radius, pebbles[node])))));
  return {picture, place};
}

function pebbling(game) {
  const {nodes, steps} = game;
  const columns = layers(nodes);
  let shown = null;
  const slider = html('input', {type: 'range', min: 0, max: steps.length, value: Math.ceil(steps.length / 2), 'aria-label': 'Step'});
  const [status, shades] = [html('p'), html('div', {class: 'shades'})];

  function shadeStatus(shade, pebbles, moves) {
    const used = sum(nodes.map(({size}, node) => pebbles[node].red.has(shade) ? size : 0));
    const [, move, node] = moves.find(([mover]) => mover === shade) ?? [];
    return html('div', {title: `${bytes(used * data.lineBytes)} of fast memory`},
      html('b', {}, `shade ${shade} `), move ? `${move}s ${nodes[node].name}` : 'is idle',
      html('div', {class: 'gauge'},
        html('div', {style: `width: ${100 * used / (data.r || 1)}%; background: ${shadeColour(shade)}`})));
  }

  function draw() {
    const count = slider.valueAsNumber;
    const pebbles = pebblesAfter(game, count);
    const moves = (steps[count - 1]?.moves ?? []).filter(([, move]) => move !== 'delete');
    shown.place(pebbles, moves);
    status.textContent = (count ? `Step ${count} of ${steps.length}, in superstep ${steps[count - 1].superstep}.` : 'The start.')
      + ' The bars show each fast memory against r.';
    shades.replaceChildren(...data.occupancy.map((_, shade) => shadeStatus(shade, pebbles, moves)));
  }

  let player = null;
  const button = (text, onclick) => Object.assign(html('button', {}, text), {onclick});
  const play = button('Play', () => {
    if (!player && slider.valueAsNumber === steps.length) go(-steps.length);
    player = player ? clearInterval(player) : setInterval(go, 350, 1);
    play.textContent = player ? 'Pause' : 'Play';
  });
  function go(distance) {
    slider.valueAsNumber += distance;
    draw();
    if (player && slider.valueAsNumber === steps.length) play.click();
  }
  slider.oninput = draw;
  const key = [...data.occupancy.map((_, shade) => [`shade ${shade}`, shadeColour(shade)]),
    ['saved to slow memory', '#2f7fd0'], ['deleted', 'var(--wait)']];
  return section('The pebbling', '', key, status,
    html('div', {class: 'controls'}, play, button('Back', () => go(-1)), button('Next', () => go(1)), slider),
    shades, responsive(width => {
      shown = board(nodes, columns, width);
      draw();
      return html('div', {class: 'scroll'}, shown.picture);
    }));
}
