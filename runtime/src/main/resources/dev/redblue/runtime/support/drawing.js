'use strict';
// What every page needs. Strings become text nodes, never markup.

const data = JSON.parse(document.getElementById('data').textContent);
const main = document.querySelector('main');

function fill(element, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  children.flat(2).forEach(child => child && element.append(child));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
const canvas = (width, height, ...children) => svg('svg', {viewBox: `0 0 ${width} ${height}`}, ...children);
const label = (x, y, text, anchor = 'start', style = '') =>
  svg('text', {x, y, 'text-anchor': anchor, 'dominant-baseline': 'central', class: style}, text);
const gridLine = (x1, y1, x2, y2) => svg('line', {x1, y1, x2, y2, class: 'grid'});

const sum = values => values.reduce((total, value) => total + value, 0);
const largest = values => values.reduce((most, value) => Math.max(most, value), 0);
const scale = (from, to, start, end) => value => start + (value - from) / (to - from || 1) * (end - start);
const digits = (value, count = 3) => String(Number(value.toPrecision(count))).replace('-', '−');
const whole = value => value.toLocaleString('en-US');
const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
const percent = share => (Math.round(1000 * share) / 10).toFixed(1).replace('-', '−') + '%';
const signed = (value, format) => (value > 0 ? '+' : '') + format(value);

function time(seconds, count = 3) {
  const units = [[1, 's'], [1e-3, 'ms'], [1e-6, 'µs']];
  const [unit, name] = units.find(([size]) => Math.abs(seconds) >= size * 0.9995) ?? [1e-9, 'ns'];
  return seconds === 0 ? '0' : `${digits(seconds / unit, count)} ${name}`;
}

function bytes(count) {
  const power = Math.max(0, Math.min(4, Math.floor(Math.log2(count) / 10)));
  return `${digits(count / 1024 ** power, 4)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

/** About so many round values in a range. */
function ticks(from, to, count) {
  const rough = (to - from) / count;
  if (!(rough > 0)) return [from];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.999);
  const first = Math.ceil(from / step);
  return Array.from({length: Math.floor(to / step) - first + 1}, (_, i) => (first + i) * step);
}

const ruler = document.createElement('canvas').getContext('2d');

/** The width of a label, in pixels. */
function textWidth(text, style = '') {
  ruler.font = `${style === 'strong' ? 600 : 400} 12px ${getComputedStyle(main).fontFamily}`;
  return ruler.measureText(text).width;
}

const widest = (texts, style) => largest(texts.map(text => textWidth(text, style)));

/** A label cut to a width, or nothing if too little of it would be left. */
function shortened(text, width) {
  if (textWidth(text) <= width) return text;
  const letters = [...text];
  const fitting = letters.findIndex((_, i) => textWidth(letters.slice(0, i + 1).join('') + '…') > width);
  return fitting < 2 ? '' : letters.slice(0, fitting).join('') + '…';
}

/** Labels for rising values along an axis: every nth, so that none meets another or leaves the chart. */
function axisLabels(values, x, y, format, width) {
  const half = value => textWidth(format(value)) / 2;
  const inside = values.filter(value => x(value) >= half(value) && x(value) + half(value) <= width);
  const everyNth = n => inside.filter((_, i) => i % n === 0);
  const meets = (value, i, all) => i > 0 && x(value) - half(value) < x(all[i - 1]) + half(all[i - 1]) + 10;
  let n = 1;
  while (everyNth(n).some(meets)) n++;
  return everyNth(n).map(value => label(x(value), y, format(value), 'middle'));
}

const redraws = [];

/** A place for what a function draws at the place's width. Scaling it instead would shrink its text. */
function responsive(draw) {
  const place = html('div');
  let drawnAt = 0;
  redraws.push(() => {
    if (place.clientWidth !== drawnAt) {
      drawnAt = place.clientWidth;
      place.replaceChildren(draw(drawnAt));
    }
  });
  return place;
}

/** Puts the parts on the page, and keeps their charts as wide as their places. */
function show(...parts) {
  const redraw = () => redraws.forEach(each => each());
  fill(main, {}, parts);
  redraw();
  addEventListener('resize', redraw);
}

function header(title, subtitle, figures) {
  document.title = `RedBlue: ${title}`;
  return html('header', {},
    html('div', {}, html('div', {class: 'brand'}, 'Red', html('span', {}, 'Blue')),
      html('h1', {}, title), html('p', {}, subtitle)),
    html('div', {class: 'figures'},
      figures.map(([name, value]) => html('div', {}, html('b', {}, value), name))));
}

function section(title, note, key, ...content) {
  const legend = key.map(([name, colour]) =>
    html('span', {}, html('i', {style: `background: ${colour}`}), name));
  return html('section', {},
    html('div', {class: 'heading'}, html('h2', {}, title), html('div', {class: 'legend'}, legend)),
    note && html('p', {}, note), ...content);
}

const tip = html('div', {id: 'tip', hidden: ''});
document.body.append(tip);

/** Shows beside the pointer what a function of the event says. */
function explain(element, text) {
  element.addEventListener('pointerleave', () => { tip.hidden = true; });
  element.addEventListener('pointermove', event => {
    tip.textContent = text(event);
    tip.hidden = !tip.textContent;
    tip.style.left = Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)) + 'px';
    tip.style.top = Math.min(event.clientY + 14, innerHeight - tip.offsetHeight) + 'px';
  });
  return element;
}
