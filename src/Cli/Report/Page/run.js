const ROW = 32, GUTTER = 58, MOST_LANES = 16, STEPS_PER_PAGE = 200, WIDEST_LANES = 340;

function stateAfter(run, steps) {
  const state = valuesOf(run.start);
  for (const step of run.steps.slice(0, steps)) {
    for (const [name, value] of Object.entries(step.changes)) state.set(name, value);
  }
  return state;
}

// A lane for each agent; where there are many, only for those that move.
function lanesOf(run) {
  const moving = new Set(run.steps.flatMap(step => step.agents));
  const agents = data.agents ?? [...moving];
  return agents.length <= MOST_LANES / 2 ? agents : agents.filter(agent => moving.has(agent));
}

// The action, with the messages that it sends and receives.
function labelOf(step) {
  const messages = (kind, verb, word) => Object.entries(step[kind] ?? {}).map(([channel, message]) => `${verb} ${message} ${word} ${channel}`);
  const traffic = [...messages('received', 'receives', 'from'), ...messages('sent', 'sends', 'to'), ...step.updates ?? []].join(', ');
  return (captionOf(step.action) ?? 'deadlock') + (traffic && `: ${traffic}`);
}

// Each message, from the row that sent it to each row that received it. A member of a set is sent by the step that adds it,
// and received by each step whose action names it.
function messagesOf(run) {
  const arrows = [], waiting = new Map(), adders = new Map();
  const members = sets => Object.entries(sets ?? {}).flatMap(([set, values]) => values.map(value => `${value} in ${set}`));
  const messages = channels => Object.entries(channels ?? {}).map(([channel, message]) => `${message} on ${channel}`);
  run.steps.forEach((step, index) => {
    const to = index + 1;
    for (const text of messages(step.received)) arrows.push({ from: waiting.get(text)?.shift(), to, text });
    for (const text of members(step.named)) arrows.push({ from: adders.get(text), to, text });
    for (const text of messages(step.sent)) (waiting.get(text) ?? waiting.set(text, []).get(text)).push(to);
    for (const text of members(step.added)) adders.set(text, to);
  });
  return arrows.filter(arrow => arrow.from);
}

// It bends, so that a message which an agent sends to itself leaves the lane.
function arrowOf([x1, y1], [x2, y2], text) {
  const cx = x1 === x2 ? x1 + 22 : (x1 + x2) / 2, cy = (y1 + y2) / 2;
  const angle = Math.atan2(y2 - cy, x2 - cx), tipX = x2 - 7 * Math.cos(angle), tipY = y2 - 7 * Math.sin(angle);
  return svg('g', { class: 'message' },
    svg('path', { d: `M${x1} ${y1} Q${cx} ${cy} ${tipX} ${tipY}` }),
    svg('polygon', { points: '0,0 -8,-3.5 -8,3.5', transform: `translate(${tipX} ${tipY}) rotate(${angle * 180 / Math.PI})` }),
    svg('title', {}, text));
}

// Row 0 is the first state, and row i the state after step i.
function sequenceChart(run, stepsBefore, first, last, select) {
  const lanes = lanesOf(run);
  const nameWidth = 8 * Math.min(18, lanes.reduce((most, lane) => Math.max(most, lane.length), 4));

  // Where upright names would push the actions out of sight, they are slanted and the lanes move together.
  const slants = lanes.length * (nameWidth + 14) > WIDEST_LANES;
  const pitch = slants ? 22 : nameWidth + 14, headHeight = slants ? 0.82 * nameWidth + 20 : ROW;
  const head = lane => (slants ? { transform: `translate(${x(lane)} ${headHeight - 8}) rotate(-55)`, 'text-anchor': 'start' } : { x: x(lane), y: ROW / 2 });
  const labels = run.steps.slice(Math.max(0, first - 1), last).map(step => shorten(labelOf(step), 70).length);
  const labelX = GUTTER + lanes.length * pitch + 8;
  const width = labelX + 7.6 * Math.max(10, ...labels) + 12, height = (last - first + 1) * ROW;
  const x = agent => GUTTER + (lanes.indexOf(agent) + 0.5) * pitch;
  const rows = [];
  for (let index = first; index <= last; index++) {
    const step = run.steps[index - 1], y = ROW / 2, places = (step?.agents ?? []).map(x);
    rows.push(svg('g', { class: 'row', 'data-step': index, transform: `translate(0 ${(index - first) * ROW})`, onclick: () => select(index) },
      svg('rect', { class: 'band', width: '100%', height: ROW }),
      index > run.loopStart && svg('rect', { class: 'loop', x: 2, width: 4, height: ROW }),
      svg('text', { class: 'number', x: GUTTER - 10, y }, index + stepsBefore || 'start'),
      lanes.map(lane => svg('line', { class: 'lane', x1: x(lane), x2: x(lane), y2: ROW })),
      places.length > 1 && svg('line', { class: 'join', x1: Math.min(...places), x2: Math.max(...places), y1: y, y2: y }),
      places.map(cx => svg('circle', { cx, cy: y, r: 6 })),
      step && svg('text', { class: 'action', x: labelX, y }, shorten(labelOf(step), 70), svg('title', {}, labelOf(step)))));
  }
  const point = row => [x(run.steps[row - 1].agents[0]), (row - first + 0.5) * ROW];
  const arrows = messagesOf(run).filter(({ from, to }) => from <= last && to >= first).map(({ from, to, text }) => arrowOf(point(from), point(to), text));
  return [
    svg('svg', { class: 'heads', width, height: headHeight }, lanes.map(lane => svg('text', head(lane), shorten(lane, 18), svg('title', {}, lane)))),
    svg('svg', { width, height }, rows, arrows),
  ];
}

// A sequence chart to step through, with the variables beside it. It opens at its end, where the point of the run lies.
function runView(run, stepsBefore = 0) {
  const total = run.steps.length, loops = run.loopStart != null;
  const chart = html('div', { class: 'chart' }), side = html('div', { class: 'state' }), position = html('span', { class: 'position' });
  const slider = html('input', { type: 'range', max: total, 'aria-label': 'Step', oninput: () => select(slider.valueAsNumber) });
  let current = total, page = -1;

  function select(index) {
    current = Math.max(0, Math.min(total, index));
    if (page !== Math.floor(current / STEPS_PER_PAGE)) {
      page = Math.floor(current / STEPS_PER_PAGE);
      show(chart, sequenceChart(run, stepsBefore, page * STEPS_PER_PAGE, Math.min(total, (page + 1) * STEPS_PER_PAGE - 1), select));

      // The variables move below a chart that needs their room.
      chart.style.flexBasis = `${Math.max(420, Number(chart.firstChild.getAttribute('width')) + 16)}px`;
    }
    for (const row of chart.querySelectorAll('.row')) row.classList.toggle('current', Number(row.dataset.step) === current);
    reveal();
    slider.value = current;
    position.textContent = current + stepsBefore ? `after step ${current + stepsBefore} of ${total + stepsBefore}` : 'at the start';
    show(side, stateView(stateAfter(run, current), new Set(Object.keys(run.steps[current - 1]?.changes ?? {}))));
  }

  function reveal() {
    const top = (current % STEPS_PER_PAGE) * ROW;
    chart.scrollTop = Math.min(top, Math.max(chart.scrollTop, top + ROW + chart.firstChild.clientHeight - chart.clientHeight));
  }

  const back = () => select(current - 1);
  const forward = () => select(current === total && loops ? run.loopStart + 1 : current + 1);
  function onkeydown(event) {
    const move = { ArrowLeft: back, ArrowUp: back, ArrowRight: forward, ArrowDown: forward, Home: () => select(0), End: () => select(total) }[event.key];
    if (move) { event.preventDefault(); move(); }
  }

  select(total);
  new ResizeObserver(reveal).observe(chart);
  const from = stepsBefore + run.loopStart + 1, to = stepsBefore + total;
  return html('div', { class: 'run', tabindex: 0, onkeydown },
    html('div', { class: 'controls' },
      html('button', { onclick: () => select(0) }, 'Start'), html('button', { onclick: back }, 'Back'), html('button', { onclick: forward }, 'Next'),
      slider, position,
      loops && html('span', { class: 'repeats' }, from === to ? `step ${to} repeats for ever` : `steps ${from} to ${to} repeat for ever`),
      run.cut && html('span', { class: 'repeats' }, `${counted(run.stepsLeftOut, 'more step')} left out: ${run.cut}`)),
    html('div', { class: 'beside' }, chart, side));
}

const stateOf = (here, lookAlike) => new Map([...here, ...valuesOf(lookAlike.differences)]);

// Two states side by side, with what the agents see marked.
function lookAlikeView(here, lookAlike) {
  const there = readable(stateOf(here, lookAlike)), seen = readable(valuesOf(lookAlike.sees)), agents = lookAlike.agents.join(', ');
  here = readable(here);
  const differs = name => here.get(name) !== there.get(name);
  const rank = name => (seen.has(name) ? 0 : differs(name) ? 1 : 2);
  const rows = [...here.keys()].sort((a, b) => rank(a) - rank(b)).map(name =>
    html('tr', { class: classes({ seen: seen.has(name), changed: differs(name) }) },
      html('td', {}, name), html('td', {}, here.get(name)), html('td', {}, there.get(name)),
      html('td', { class: 'mark' }, seen.has(name) ? `seen by ${agents}` : differs(name) ? 'differs' : '')));
  return html('div', { class: 'look-alike' },
    html('div', { class: 'state' }, html('table', { class: 'values' },
      html('tr', {}, ['', 'this state', 'looks the same', ''].map(heading => html('th', {}, heading))), rows)),
    lookAlike.run.steps.length === 0
      ? html('p', { class: 'note' }, 'The other state is an initial state.')
      : folded(`A run to the other state, ${counted(lookAlike.run.steps.length, 'step')}`, () => runView(lookAlike.run)));
}

// A table for each member of the coalition, with a row for each thing that it may see.
function strategyView(strategy) {
  return [...Map.groupBy(strategy, row => row.agent)].map(([agent, rows]) => folded(`The strategy of ${agent}, ${counted(rows.length, 'row')}`, () =>
    html('div', { class: 'state' }, table([['picks', row => html('b', {}, row.action)],
      ...[...readable(valuesOf(rows[0].sees)).keys()].map(name => [name, row => readable(valuesOf(row.sees)).get(name)])], rows)),
    rows.length <= STEPS_PER_PAGE));
}

// Built when it is first opened, so that a large report opens at once.
function folded(summary, build, open = false) {
  const node = html('details', { open: open && '' }, html('summary', {}, summary));
  const complete = () => node.open && node.children.length === 1 && fill(node, {}, [build()]);
  node.addEventListener('toggle', complete);
  complete();
  return node;
}

function evidenceView(evidence, stepsBefore = 0, place = '', depth = 0) {
  let state = valuesOf(evidence.state);
  const lookAlikes = evidence.lookAlikes.map(lookAlike => {
    const view = lookAlikeView(state, lookAlike);
    state = stateOf(state, lookAlike);
    return view;
  });
  const other = evidence.lookAlikes.at(-1);
  const children = () => evidence.children.map(child => {
    const steps = other ? other.run.steps.length : stepsBefore + (child.afterSteps ?? 0);
    const where = other ? 'In the other state: ' : child.afterSteps == null ? '' : steps ? `After step ${steps}: ` : 'At the start: ';
    return evidenceView(child, steps, where, depth + 1);
  });
  return html('div', { class: 'evidence' },
    html('p', {}, place && html('b', {}, place), evidence.summary),
    evidence.run?.steps.length ? runView(evidence.run, stepsBefore) : depth === 0 && !other && html('div', { class: 'state' }, stateView(state)),
    lookAlikes,
    evidence.strategy && strategyView(evidence.strategy),
    depth % 6 === 5 && evidence.children.length ? folded('Further', children) : children());
}
