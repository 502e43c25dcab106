// What is on show lives in the address, so that it survives a reload and can be sent to a colleague:
// #ID,ID?by=time&round=120. The first session is the one whose answer is shown, and all are on the charts.
export function readAddress() {
  const [ids, query] = location.hash.slice(1).split('?');
  const {by = 'round', round = ''} = Object.fromEntries(new URLSearchParams(query));
  return {ids: ids.split(',').filter(Boolean), by, round};
}

export function addressWith(changes) {
  const {ids, by, round} = {...readAddress(), ...changes};
  const query = new URLSearchParams({...(by === 'time' && {by}), ...(round && {round})}).toString();
  return `#${ids.join(',')}${query && '?'}${query}`;
}

// For a change that the Back button need not undo.
export const amendAddress = (changes) => history.replaceState(null, '', addressWith(changes));
