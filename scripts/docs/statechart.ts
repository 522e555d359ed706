import { instance } from '@viz-js/viz';
import { productMachine } from '../../machines/index.js';
import { PHASES } from '../../src/core/base/vocabulary.js';

const COLOURS = {
  deadline: '#586577',
  cutOff: '#586577',
  storm: '#b3261e',
  rain: '#24508f',
  exchange: '#6a3fc4',
};
const FILLS = {
  'cancel-only': '#fff6d6',
  day: '#c9f0dd',
  afterHours: '#cfe0f7',
  preOpen: '#e6f7ef',
  suspended: '#ffe2ad',
};

const named = ({ type, params }) => `${type}${params ? `(${params})` : ''}`;
const nameOf = (item) => (typeof item === 'string' ? item : named(item));
const transitionsOf = (node) => [...[...node.transitions.values()].flat(), ...(node.always ?? [])];
const colourOf = ({ eventType }) => COLOURS[eventType.split('.')[0]] ?? '#18212c';

function labelOf({ eventType, guard, actions }) {
  const does = actions.map(nameOf).filter((name) => name !== 'noteWeather');
  return [eventType, guard && `[${nameOf(guard)}]`, does.length > 0 && `/ ${does.join(', ')}`]
    .filter(Boolean)
    .join(' ');
}

const titleOf = (node) => node.path.slice(1).join('.');

/** A wait is drawn as a frame around its phases, and so is the pre-open. */
const isFrame = (node) => Object.keys(node.states).some((key) => PHASES.includes(key));

/** Only the fair-weather path is drawn with arrows. The rest is listed in its state. */
const isDrawn = ({ target, source, eventType }) =>
  target &&
  target[0].key !== 'reviewing' &&
  source.key !== 'reviewing' &&
  eventType !== '' &&
  (source.type === 'atomic' || isFrame(source));

const boxesOf = (node) =>
  node.type === 'atomic' || isFrame(node) ? [node] : Object.values(node.states).flatMap(boxesOf);

const linesOf = (transitions) =>
  transitions
    .map((transition) => {
      const text =
        labelOf(transition) + (transition.target ? ` → ${titleOf(transition.target[0])}` : '');
      return `<font color="${colourOf(transition)}" point-size="11">${text}</font><br align="left"/>`;
    })
    .join('');

const fillOf = (node) => FILLS[node.key] ?? FILLS[node.path[1]] ?? '#f1f3f6';

const box = (node, title, transitions) =>
  `"${node.id}" [label=<<b>${title}</b><br/>${linesOf(transitions)}> fillcolor="${fillOf(node)}"];`;

/** An arrow cannot end on a frame, so it is aimed at a state inside and clipped. */
function arrow(transition) {
  const {
    source,
    target: [target],
  } = transition;
  const inside = (node, index) => (isFrame(node) ? Object.values(node.states).at(index) : node);
  const clip = (end, node) => (isFrame(node) ? `${end}="cluster ${node.id}"` : '');
  const label = labelOf(transition).replace(/ (?=[[/])/g, '\\n');
  return `"${inside(source, -1).id}" -> "${inside(target, 0).id}" [label=" ${label} " ${clip('ltail', source)} ${clip('lhead', target)}];`;
}

function states(region) {
  return boxesOf(region).flatMap((node) => {
    const inherited = node.parent === region ? [] : transitionsOf(node.parent);
    const listedIn = (transitions) => transitions.filter((transition) => !isDrawn(transition));
    const listed = listedIn([...transitionsOf(node), ...inherited]);
    const phases = Object.values(node.states);
    const arrows = [node, ...phases].flatMap(transitionsOf).filter(isDrawn).map(arrow);
    if (!isFrame(node)) return [box(node, titleOf(node), listed), ...arrows];
    const inner = phases.map((phase) => box(phase, phase.key, listedIn(transitionsOf(phase))));
    return [
      `subgraph "cluster ${node.id}" { label=<<b>${titleOf(node)}</b><br align="left"/>${linesOf(listed)}>; style="rounded,filled"; fillcolor="${fillOf(node)}"; color="#7b8798"; ${inner.join('\n')} }`,
      ...arrows,
    ];
  });
}

async function picture(statements) {
  const font = 'fontname="Helvetica"';
  const dot = `digraph { graph [${font} style=rounded color="#b5bdc9" compound=true labeljust=l nodesep=0.4 ranksep=0.15];
    node [${font} shape=box style="rounded,filled" color="#7b8798" fontsize=14 margin="0.2,0.1"];
    edge [${font} fontsize=11 color="#586577"]; ${statements.join('\n')} }`;
  return (await instance()).renderString(dot, { format: 'svg' });
}

const { session, ...others } = productMachine.root.states;

export function sessionPicture() {
  // The states off the fair-weather path stand in a column of their own.
  const { day, afterHours, suspended, reviewing } = session.states;
  const apart = [
    session,
    reviewing,
    day.states.added,
    afterHours.states.added,
    suspended.states.waiting,
  ];
  const column = `${apart.map(({ id }) => `"${id}"`).join(' -> ')} [style=invis];`;
  return picture([
    ...states(session),
    box(session, 'in any state', transitionsOf(session)),
    column,
  ]);
}

export const warningsPicture = () =>
  picture(
    Object.values(others)
      .toReversed()
      .map(
        (region) =>
          `subgraph "cluster ${region.key}" { label="${region.key}"; ${states(region).join('\n')} }`,
      ),
  );
