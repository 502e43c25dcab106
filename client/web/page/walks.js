// Guards who walk: how well they cover each place, and where they are in a day's plan.

// For each place, the least chance that an attack there is foiled.
export function coverOf({graph: {num_vertices: n}, guards, steps}, marginals) {
  const cover = new Float64Array(n).fill(1);
  for (let e = guards * steps * n; e < marginals.length; e++) cover[e % n] = Math.min(cover[e % n], marginals[e]);
  return cover;
}

export const timeText = (time) => String(Number(time.toPrecision(6)));

// As in "Camp (0) > Ford (1–2)", with the times of each stop.
export function walkText({stops}, graph) {
  return stops.map(({vertex, arrive, leave}) => (
    `${graph.vertex_labels[vertex]} (${timeText(arrive)}${leave > arrive ? `–${timeText(leave)}` : ''})`)).join(' > ');
}

// The roads that a guard has taken by this step, and where it is: at a `vertex`, or on a `road`.
export function progressOf({stops}, step, stepLength) {
  const reached = stops.filter((stop) => stop.first_step <= step);
  const [last, next] = [reached.at(-1), stops[reached.length]];
  const roads = reached.flatMap((stop) => stop.roads);
  const left = Math.round(last.leave / stepLength);
  if (step <= left || !next?.roads.length) return {roads, vertex: last.vertex};
  const taken = next.roads.slice(0, Math.ceil(next.roads.length * (step - left) / (next.first_step - left)));
  return {roads: [...roads, ...taken], road: taken.at(-1)};
}
