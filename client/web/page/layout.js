// Computes coordinates for a graph that has none. The method is stress
// minimisation by stochastic gradient descent (Zheng, Pawar and Goodman), over
// the edges and the distances from a few pivots.

// Each pass makes at most this many updates of a vertex's distance to a pivot. More would take seconds on a large graph, and show little.
const MOST_PULLS = 250000;

// Returns each vertex's distance from the pivot, in edges. Other components get a distance that places them nearby.
function distancesFrom(pivot, neighbours) {
  const distance = new Int32Array(neighbours.length).fill(-1);
  const queue = [pivot];
  distance[pivot] = 0;
  for (const u of queue) {
    for (const v of neighbours[u]) {
      if (distance[v] < 0) queue.push(v);
      if (distance[v] < 0) distance[v] = distance[u] + 1;
    }
  }
  const beyond = distance[queue.at(-1)] / 2 + 2;
  return distance.map((d) => (d < 0 ? beyond : d));
}

// Returns starting coordinates [x, y]. Each axis runs between two far-apart vertices, and the second pair is far from the first.
function roughPlaces(neighbours, random) {
  const farthest = (distance) => distance.reduce((best, d, v) => (d > distance[best] ? v : best), 0);
  let nearest = distancesFrom(0, neighbours);
  return [0, 1].map((axis) => {
    const from = distancesFrom(farthest(nearest), neighbours);
    const to = distancesFrom(farthest(from), neighbours);
    if (axis === 0) nearest = from.map((d, v) => Math.min(d, to[v]));
    return Float64Array.from(from, (d, v) => (d - to[v]) / 2 + random());
  });
}

export function layOut({num_vertices: n, tails, heads}) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const neighbours = Array.from({length: n}, () => []);
  tails.forEach((u, e) => { neighbours[u].push(heads[e]); neighbours[heads[e]].push(u); });
  const count = Math.min(n, Math.max(20, Math.floor(2e5 / n)));
  const pivots = Array.from({length: count}, (_, i) => Math.floor(i * n / count));
  const distances = pivots.map((pivot) => distancesFrom(pivot, neighbours));
  // A large graph gets too few pulls to untangle, so it starts from its distances to far-off vertices.
  const large = count * n > MOST_PULLS;
  const [x, y] = large ? roughPlaces(neighbours, random) : [0, 1].map(() => Float64Array.from({length: n}, random));
  for (let step = n; step > 0.05; step *= 0.75) {
    const pull = (u, v, wanted) => {
      if (u === v) return;
      const [dx, dy] = [x[u] - x[v], y[u] - y[v]];
      const share = Math.min(1, step / (wanted * wanted)) * (1 - wanted / (Math.sqrt(dx * dx + dy * dy) + 1e-9)) / 2;
      x[u] -= share * dx; y[u] -= share * dy;
      x[v] += share * dx; y[v] += share * dy;
    };
    for (let i = 0; i < Math.min(count * n, MOST_PULLS); i++) {
      const [p, v] = [Math.floor(random() * count), Math.floor(random() * n)];
      pull(pivots[p], v, distances[p][v]);
    }
    tails.forEach((u, e) => pull(u, heads[e], 1));
  }
  return layFlat(x, y);
}

// Turns the longest axis to the horizontal, since the canvas is wide.
function layFlat(x, y) {
  const sum = (term) => x.reduce((total, _, v) => total + term(v), 0);
  const [cx, cy] = [sum((v) => x[v]) / x.length, sum((v) => y[v]) / x.length];
  const angle = Math.atan2(2 * sum((v) => (x[v] - cx) * (y[v] - cy)), sum((v) => (x[v] - cx) ** 2 - (y[v] - cy) ** 2)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {x: x.map((_, v) => cos * x[v] + sin * y[v]), y: y.map((_, v) => cos * y[v] - sin * x[v])};
}
