// Sessions in words, and their colours.

// Okabe and Ito's colours, which stay apart for colour-blind readers.
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
export const colourAt = (place) => PALETTE[place % PALETTE.length];

export function statusOf(session) {
  const name = session.state === 'STATE_FINISHED' ? session.result.status : session.state;
  return name.replace(/^[A-Z]+_/, '').replace('_', ' ').toLowerCase();
}

export const titleOf = (session) => session.title || `${session.row?.family} against ${session.column?.family}`;
export const gapOf = ({lower_bound: low, upper_bound: high}) => high - low;

// Returns the step that these SolveOptions give a learning engine, or '' if they leave it to adapt.
export function stepOf(options = {}) {
  if (!options.step_size) return options.fixed_step ? 'fixed' : '';
  const decay = {0: '', 0.5: '/√t', 1: '/t'}[options.step_decay ?? 0] ?? `/t^${options.step_decay}`;
  return `${Number(options.step_size.toPrecision(6))}${decay}`;
}

// Names the session's engine, with the options that change how it learns.
export function engineOf({options = {}, result}) {
  return [result.engine, options.learner === 'PLAYER_COLUMN' && 'column learns', stepOf(options) && `step ${stepOf(options)}`,
          options.oracle_samples && `${options.oracle_samples} samples`].filter(Boolean).join(', ');
}

// Returns the shortest names that tell these sessions apart. A label that no other of them has is a whole name.
export function namesOf(sessions) {
  const isUnique = (text, texts) => texts.indexOf(text) === texts.lastIndexOf(text);
  const manyGames = new Set(sessions.map(titleOf)).size > 1;
  const labels = sessions.map(({options}) => options?.label ?? '');
  const names = sessions.map((session, i) => (labels[i] && isUnique(labels[i], labels)
    ? labels[i] : [labels[i], manyGames && titleOf(session), engineOf(session)].filter(Boolean).join(' · ')));
  return names.map((name, i) => (isUnique(name, names) ? name : `${name} #${sessions[i].id.slice(0, 4)}`));
}
