// The axes of the monitor's charts: linear, logarithmic, and logarithmic on both sides of zero.

/**
 * @typedef {{min: number, max: number, ticks: {value: number}[]}} Scale What Chart.js gives to `afterBuildTicks`.
 * @typedef {{options: {type: string} & Record<string, unknown>, place: (value: number) => number}} Axis
 *     `options` are those of a Chart.js scale. `place` maps a value to that scale, or to NaN if it cannot be drawn.
 */

const GRID = {color: '#edf0f4'};
// An axis has at most this many labels, which fit the smallest chart.
const MOST_TICKS = 7;
// The axis of signed distances leaves this share of its span free at each end.
const MARGIN = 0.03;

const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 4});

/** @param {number} value */
function short(value) {
  const size = Math.abs(value);
  return size && (size >= 1e12 || size < 0.001) ? Number(value.toPrecision(3)).toExponential() : compact.format(value);
}

/**
 * Returns the label of a tick. It is short unless that would not give the tick's value, as happens after a close zoom.
 * @param {number} value
 */
function tickText(value) {
  const exact = Number(value.toPrecision(12));
  return exact === Number(value.toPrecision(3)) ? short(exact) : exact.toLocaleString('en', {maximumSignificantDigits: 12});
}

/**
 * Returns evenly spaced round numbers from `min` to `max`.
 * @param {number} min
 * @param {number} max
 */
function evenNumbers(min, max) {
  if (!(max > min)) return [min];
  const unit = 10 ** Math.floor(Math.log10((max - min) / 2));
  const step = unit * ([1, 2].find((factor) => (max - min) / (factor * unit) < MOST_TICKS - 1) ?? 5);
  return Array.from({length: MOST_TICKS}, (_, i) => (Math.ceil(min / step) + i) * step || 0).filter((value) => value <= max);
}

/** @returns {Axis} */
export function linear() {
  const afterBuildTicks = (/** @type {Scale} */ scale) => { scale.ticks = evenNumbers(scale.min, scale.max).map((value) => ({value})); };
  return {place: (value) => value, options: {type: 'linear', grid: GRID, afterBuildTicks, ticks: {callback: tickText, maxRotation: 0}}};
}

/**
 * Returns round numbers from `min` to `max`, for a logarithmic axis: powers of ten if there are several, or else
 * 1, 2 and 5 times those, or else evenly spaced numbers.
 * @param {number} min
 * @param {number} max
 */
function roundNumbers(min, max) {
  const first = Math.floor(Math.log10(min));
  const powers = Array.from({length: Math.ceil(Math.log10(max)) - first + 1}, (_, i) => Number(`1e${first + i}`));
  for (const factors of [[1], [1, 2, 5]]) {
    const values = powers.flatMap((power) => factors.map((factor) => factor * power)).filter((value) => value >= min && value <= max);
    if (values.length >= 3) return values.filter((_, i) => i % Math.ceil(values.length / MOST_TICKS) === 0);
  }
  return evenNumbers(min, max);
}

/** @returns {Axis} */
export function logarithmic() {
  const afterBuildTicks = (/** @type {Scale} */ scale) => { scale.ticks = roundNumbers(scale.min, scale.max).map((value) => ({value})); };
  return {
    place: (value) => (value > 0 ? value : NaN),
    options: {type: 'logarithmic', grid: GRID, afterBuildTicks, ticks: {callback: tickText, maxRotation: 0}},
  };
}

/**
 * Returns an axis for signed distances. It is linear within about `unit` of zero, and logarithmic beyond on both sides.
 * @param {number} unit
 * @returns {Axis}
 */
export function signedLogarithmic(unit) {
  const place = (/** @type {number} */ value) => Math.asinh(value / unit);
  const valueAt = (/** @type {number} */ position) => unit * Math.sinh(position);
  const afterBuildTicks = (/** @type {Scale} */ scale) => {
    const [low, high] = [valueAt(scale.min), valueAt(scale.max)];
    const side = (/** @type {number} */ from, /** @type {number} */ to) => (to > unit ? roundNumbers(Math.max(from, unit), to) : []);
    // Ticks are kept from zero outwards, each a fair share of the axis away from those before it.
    /** @type {number[]} */
    const kept = [];
    for (const position of [0, ...side(low, high), ...side(-high, -low).map((value) => -value)].map(place)) {
      const hasRoom = kept.every((other) => Math.abs(other - position) > (scale.max - scale.min) / (2 * MOST_TICKS));
      if (hasRoom && position >= scale.min && position <= scale.max) kept.push(position);
    }
    scale.ticks = kept.sort((a, b) => a - b).map((value) => ({value}));
  };
  const callback = (/** @type {number} */ position) => (position > 0 ? '+' : '') + tickText(valueAt(position));
  const afterDataLimits = (/** @type {Scale} */ scale) => {
    const margin = MARGIN * (scale.max - scale.min);
    Object.assign(scale, {min: scale.min - margin, max: scale.max + margin});
  };
  return {place, options: {type: 'linear', bounds: 'data', grid: GRID, afterDataLimits, afterBuildTicks, ticks: {callback, autoSkip: false}}};
}
