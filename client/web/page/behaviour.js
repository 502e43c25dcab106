// A player of a game tree: one row for each information set, with the chance of each action.
import {element} from './api.js';

const MOST_LISTED = 200;

// The sets, each with its first sequence and the chance that the player's own choices lead to it.
function setsOf(form, plan, avoided) {
  let next = 1;
  const sets = form.sizes.map((size, index) => ({index, size, first: (next += size) - size, reach: plan[form.parents[index]]}));
  for (const index of form.locked_sets) sets[index].locked = true;
  for (const index of avoided) sets[index].avoided = true;
  return sets;
}

function row(form, plan, colour, {index, size, first, reach, locked, avoided}) {
  const name = form.set_names[index] || String(index + 1);
  const actions = element('div');
  for (let a = 0; a < size && reach > 0; a++) {
    const chance = plan[first + a] / reach;
    if (chance < 5e-4) continue;
    const part = element('span', {}, `${form.action_names[first + a - 1] || a + 1} ${chance.toFixed(3)}`);
    part.style.background = `linear-gradient(to right, ${colour}44 ${100 * chance}%, #eef1f5 0)`;
    actions.append(part);
  }
  const remark = !(reach > 0) ? 'never reached' : locked ? 'locked' : avoided && 'the opponent never leads here';
  if (remark) actions.append(element('small', {}, remark));
  return element('li', {}, element('span', {title: name}, name), actions);
}

// `plan` is a realisation plan. A large tree shows the sets that it is likeliest to lead to.
export function behaviourRows(form, plan, avoided, colour, onlyReached) {
  const all = setsOf(form, plan, avoided).filter(({reach}) => reach > 0 || !onlyReached);
  const shown = all.sort((a, b) => b.reach - a.reach).slice(0, MOST_LISTED).sort((a, b) => a.index - b.index);
  const rows = shown.map((set) => row(form, plan, colour, set));
  const more = (all.length - shown.length).toLocaleString('en');
  return all.length > shown.length ? [...rows, element('p', {className: 'quiet'}, `${more} less likely sets are left out. answer.csv has all.`)] : rows;
}
