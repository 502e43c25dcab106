// Turns the server's layers and tracks into what the map paints.
import {playerOf} from './api.js';

// A smaller amount would be shown as 0.000, or as 0.0%.
export const LEAST_SHOWN = 5e-4;

export const vertexName = (graph, v) => graph.vertex_labels[v] || String(v);
export const edgeName = (graph, e) => graph.edge_labels[e];

// Returns a layer for each of the Sides that has one, with the row player's first. `amounts` maps each place in use to its
// amount. The places are `vertices` or else edges, and they are `marked` with dots, drawn as a `ring`, or else drawn as lines.
export function layersOf(sides) {
  return sides.filter(({layer}) => layer).map((side) => {
    const {on_vertices: vertices, places, amounts, mark, meaning} = side.layer;
    return {player: playerOf(side), vertices, marked: mark === 'MARK_DOT', ring: mark === 'MARK_RING', meaning,
            amounts: new Map(places.map((place, i) => [place, amounts[i]]).filter(([, amount]) => amount >= LEAST_SHOWN))};
  }).sort((a, b) => Number(b.player === 'row') - Number(a.player === 'row'));
}

// Returns the `roads` that a Track has taken by this step, and either the `vertex` or the `road` that it has reached.
export function progressOf({stops, step_length: stepLength}, step) {
  const reached = stops.filter((stop) => stop.first_step <= step);
  const [last, next] = [reached.at(-1), stops[reached.length]];
  const roads = reached.flatMap((stop) => stop.roads);
  const left = Math.round(last.leave / stepLength);
  if (step <= left || !next?.roads.length) return {roads, vertex: last.vertex};
  const taken = next.roads.slice(0, Math.ceil(next.roads.length * (step - left) / (next.first_step - left)));
  return {roads: [...roads, ...taken], road: taken.at(-1)};
}
