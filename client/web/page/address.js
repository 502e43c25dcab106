// What is on show lives in the address, so that it survives a reload and can be sent to a colleague:
// #ID,ID?by=time&round=120. The first session is the one whose answer is shown, and all are on the charts.
// `changed` is the session of a what-if, and `sweep` is OPTION,FIRST COUNT,ID,ID,...
// `x` and `y` are the charts' axes, `zoom` is the horizontal range FROM,TO, and `chart` names the chart that is at full size.
const DEFAULTS = {by: 'round', x: 'log', y: 'log', zoom: '', chart: '', round: '', changed: '', sweep: ''};

export function readAddress() {
  const [ids, query] = location.hash.slice(1).split('?');
  return {...DEFAULTS, ...Object.fromEntries(new URLSearchParams(query)), ids: ids.split(',').filter(Boolean)};
}

export function addressWith(changes) {
  const state = {...readAddress(), ...changes};
  const query = new URLSearchParams(Object.keys(DEFAULTS).filter((key) => state[key] !== DEFAULTS[key]).map((key) => [key, state[key]]));
  return `#${state.ids.join(',')}${String(query) && '?'}${query}`;
}

// Returns the address that shows the sessions `ids`. It drops the zoom, the round and the what-if, which belong to what is now on show.
export const addressOf = (ids, more = {}) => addressWith({ids, zoom: '', round: '', changed: '', ...more});

// Changes the address without adding an entry to the browser's history. The browser announces no such change, so this does.
export function amendAddress(changes) {
  history.replaceState(null, '', addressWith(changes));
  window.dispatchEvent(new Event('hashchange'));
}

// These words stand in the address in place of a session's id. They show the form's file before any solve, or the examples.
export const PREVIEW = 'new';
export const EXAMPLES = 'examples';
export const sessionIds = (ids) => ids.filter((id) => id !== PREVIEW && id !== EXAMPLES);
