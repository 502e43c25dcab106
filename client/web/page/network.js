// A game's network. The server has named every element, and put each in its place in `game.layout`.
export const vertexName = (graph, v) => graph.vertex_labels[v] || String(v);
export const edgeName = (graph, e) => graph.edge_labels[e];

export function describe(set) {
  const family = Object.keys(set).find((key) => key !== 'labels' && key !== 'constraints');
  return {simplex: 'picks one', k_set: `picks ${set[family].k}`,
          sequence_form: `${set[family].sizes?.length.toLocaleString('en')} information sets`}[family] ?? family.replace('_', ' ');
}

// Returns {graph, starts, ends, places}, or null if there is nothing to draw. `places[player]`
// says whether that player's elements are on `vertices`, and gives each one's place `at`.
export function networkOf({layout}) {
  if (!layout) return null;
  const {graph, starts, ends, row_edges: rows, column_edges: edges, column_vertices: vertices} = layout;
  const on = (list, more) => (list.length ? {at: (e) => list[e], ...more} : undefined);
  return {graph, starts, ends, places: {row: on(rows), column: on(edges) ?? on(vertices, {vertices: true})}};
}

// For each player on the network: {player, vertices, amounts}, where amounts maps the places in use to their totals.
export function layersOf({places}, marginalsOf) {
  return Object.entries(places).filter(([, place]) => place).map(([player, {at, vertices}]) => {
    const amounts = new Map();
    marginalsOf(player).forEach((amount, e) => {
      if (amount >= 5e-4 && at(e) >= 0) amounts.set(at(e), amount + (amounts.get(at(e)) ?? 0));
    });
    return {player, vertices, amounts};
  });
}
