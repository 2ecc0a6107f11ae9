// Builds elements. A string child becomes a text node, so no text is ever read as markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) node.append(child);
  }
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
const show = (node, ...children) => { node.replaceChildren(); fill(node, {}, children); };
const classes = flags => Object.keys(flags).filter(name => flags[name]).join(' ');
const valuesOf = object => new Map(Object.entries(object));
const shorten = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
const counted = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
const data = JSON.parse(document.getElementById('data').textContent);

// Columns are [heading, cell of a row, class].
function table(columns, rows) {
  return html('div', { class: 'scroll' }, html('table', {},
    html('tr', {}, columns.map(([heading, , kind]) => html('th', { class: kind }, heading))),
    rows.map(row => html('tr', {}, columns.map(([, cell, kind]) => html('td', { class: kind }, cell(row)))))));
}

// The places and transitions of a net go by ids in the data, and by their names on the page.
const captions = valuesOf(data.names ?? {}), captionOf = name => captions.get(name) ?? name;

// A channel is one value, its messages, in the place of its length and its slots.
const channelOf = name => (data.channels ?? []).find(channel => name === `${channel}.length` || name.startsWith(`${channel}.slot[`));
function readable(state) {
  const messages = channel => Array.from({ length: Number(state.get(`${channel}.length`)) }, (_, slot) => state.get(`${channel}.slot[${slot}]`));
  const isWhole = channel => channel && state.has(`${channel}.length`) && state.has(`${channel}.slot[0]`);
  return new Map([...state].map(([name, value]) => {
    const channel = channelOf(name);
    return isWhole(channel) ? [channel, `[${messages(channel).join(', ')}]`] : [captionOf(name), value];
  }));
}

// Two-dimensional arrays as boards, and the other variables as a list.
function stateView(state, changed = new Set()) {
  const boards = data.boards ?? [];
  changed = new Set([...changed].map(name => channelOf(name) ?? captionOf(name)));
  const onBoard = new Set(boards.flatMap(board => board.cells));
  return [
    boards.map(board => boardView(board, state, changed)),
    html('table', { class: 'values' }, [...readable(state)].filter(([name]) => !onBoard.has(name)).map(([name, value]) =>
      html('tr', { class: classes({ changed: changed.has(name) }) }, html('td', {}, name), html('td', {}, value)))),
  ];
}

function boardView(board, state, changed) {
  const cells = board.cells.map(name => {
    const value = state.get(name);
    const colour = board.literals.indexOf(value);
    const kind = `${colour > 0 ? `piece piece${(colour - 1) % 4}` : colour === 0 ? 'blank' : ''} ${changed.has(name) ? 'changed' : ''}`;
    return html('div', { class: kind, title: `${name} = ${value}` }, html('span', {}, shorten(value, 7)));
  });
  return html('figure', {}, html('figcaption', {}, board.name),
    html('div', { class: 'board', style: `grid-template-columns: repeat(${board.columns}, auto)` }, cells));
}
