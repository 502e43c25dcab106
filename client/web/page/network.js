// A game's network. The server has named every element, and put each in its place in `game.layout`.
import {coverOf} from './walks.js';

export const vertexName = (graph, v) => graph.vertex_labels[v] || String(v);
export const edgeName = (graph, e) => graph.edge_labels[e];

export function describe(set) {
  const family = Object.keys(set).find((key) => key !== 'labels' && key !== 'constraints');
  return {simplex: 'picks one', walks: 'how often each place is covered', integer_program: 'how often each is chosen', k_set: `picks ${set[family].k}`,
          sequence_form: `${set[family].sizes?.length.toLocaleString('en')} information sets`}[family] ?? family.replace('_', ' ');
}

// Returns {graph, starts, ends, bases, places}, or null if there is nothing to draw. `places[player]`
// says whether that player's elements are on `vertices`, and gives each one's place `at`.
export function networkOf(game) {
  if (!game.layout) return null;
  const {graph, starts, ends, row_edges: rows, column_edges: edges, column_vertices: vertices} = game.layout;
  const {walks} = game.row;
  const on = (player, list, more) => (
    list.length ? {at: (e) => list[e], marked: 'k_set' in game[player] || 'simplex' in game[player], ...more} : undefined);
  return {graph, starts, ends, bases: Boolean(walks), places: {
    row: walks ? on('row', vertices, {vertices: true, gather: (marginals) => coverOf(walks, marginals)}) : on('row', rows),
    column: on('column', edges) ?? on('column', vertices, {vertices: true, ring: Boolean(walks)}),
  }};
}

// For each player on the network: {player, vertices, marked, ring, amounts}, where amounts maps the places in use
// to their totals. Places that are `marked` are posts, and not ways.
export function layersOf({places}, marginalsOf) {
  return Object.entries(places).filter(([, place]) => place).map(([player, {at, gather = (all) => all, ...look}]) => {
    const amounts = new Map();
    gather(marginalsOf(player)).forEach((amount, e) => {
      if (amount >= 5e-4 && at(e) >= 0) amounts.set(at(e), amount + (amounts.get(at(e)) ?? 0));
    });
    return {player, amounts, ...look};
  });
}

// The layers of a graph that has lost some edges, on the whole `graph`, and the edges that are `closed`.
// The others keep their order.
export function movedTo(graph, part, layers) {
  const [kept, closed] = [[], []];
  graph.tails.forEach((tail, e) => {
    const same = part.tails[kept.length] === tail && part.heads[kept.length] === graph.heads[e];
    (same ? kept : closed).push(e);
  });
  const moved = (layer) => ({...layer, amounts: new Map([...layer.amounts].map(([e, amount]) => [kept[e], amount]))});
  return {closed, layers: layers.map((layer) => (layer.vertices ? layer : moved(layer)))};
}
