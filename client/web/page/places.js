// Places on a road map, as a planner writes them: streets, corners and circles.

/** @typedef {{vertex_labels: string[], edge_labels: string[], tails: number[], heads: number[]}} Graph */
/** @typedef {{side: string, x: number, y: number, metres: number}} Circle */

// The server labels a road as "Mill Lane between A and B", "Mill Lane near A" or "part of Mill Lane", perhaps with a number.
const ROAD_LABEL = /^(?:part of (.+?)|(.+?) (?:between .+ and|near) .+?)(?: #\d+)?(?:, the other way)?$/;
// It calls a road that has no name by one of these.
const UNNAMED = /^((service|slip|unnamed) road|(foot|cycle|bridle|motor)way|path|track|steps|living street)$/;

/** @type {WeakMap<Graph, Map<string, number[]>>} */
const knownStreets = new WeakMap();

/**
 * Returns the edges of each named street. There are none unless the graph is a road map.
 * @param {Graph} graph
 */
export function streetsOf(graph) {
  const known = knownStreets.get(graph);
  if (known) return known;
  /** @type {Map<string, number[]>} */
  const streets = new Map();
  graph.edge_labels.forEach((label, e) => {
    const match = label.match(ROAD_LABEL);
    const name = match?.[1] ?? match?.[2];
    if (!name || UNNAMED.test(name)) return;
    if (!streets.has(name)) streets.set(name, []);
    streets.get(name)?.push(e);
  });
  knownStreets.set(graph, streets);
  return streets;
}

/**
 * Returns the junctions of a street, or none if there is no such street.
 * @param {Graph} graph
 * @param {string} street
 */
const junctionsOf = (graph, street) => new Set((streetsOf(graph).get(street) ?? []).flatMap((e) => [graph.tails[e], graph.heads[e]]));

/**
 * Returns the vertices that a vertex's name, a street or a corner stands for.
 * @param {Graph} graph
 * @param {string} place
 */
export function verticesAt(graph, place) {
  const vertex = graph.vertex_labels.indexOf(place);
  if (vertex >= 0) return [vertex];
  const names = streetsOf(graph).has(place) ? [place] : place.split('&');
  const [first, ...others] = names.map((name) => junctionsOf(graph, name.trim()));
  return [...first].filter((v) => others.every((junctions) => junctions.has(v)));
}

/** @param {string} text */
const folded = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/**
 * Returns the names that have every word typed, whatever their case and accents: streets, then corners, then other vertices.
 * @param {Graph} graph
 * @param {string} typed
 */
export function suggestions(graph, typed) {
  const words = folded(typed).split(/[\s&]+/);
  const streets = [...streetsOf(graph).keys()].sort();
  const corners = graph.vertex_labels.filter((label) => streets.length && label.includes(' & ')).map((label) => label.replace(/ #\d+$/, '')).sort();
  // The browser shows only those that contain the text as typed, so a corner is also offered with its streets swapped.
  const ordered = corners.map((corner) => (folded(corner).startsWith(words[0]) ? corner : corner.split(' & ').reverse().join(' & ')));
  const names = new Set([...streets, ...(words[0] ? ordered : corners), ...graph.vertex_labels]);
  return [...names].filter((name) => words.every((word) => folded(name).includes(word)));
}

/**
 * Returns the circle in a text such as "within:24.94,60.17,300", or null if it has none.
 * @param {string} text
 * @returns {Circle | null}
 */
export function circleIn(text) {
  const match = text.match(/^(within|beyond):([^,]+),([^,]+),([^,]+)$/);
  if (!match) return null;
  const [x, y, metres] = match.slice(2).map(Number);
  return Number.isFinite(x + y) && metres > 0 ? {side: match[1], x, y, metres} : null;
}

/** @param {Circle} circle */
export const circleText = ({side, x, y, metres}) => `${side}:${Number(x.toFixed(5))},${Number(y.toFixed(5))},${Number(metres.toPrecision(3))}`;
