// The full state graph. A reduction lists the states and the actions that it kept, and why.
function graphView(graph) {
  const side = html('div', { class: 'state' }), summary = html('span', { class: 'position' });
  const picker = html('select', { 'aria-label': 'Reduction', onchange: paint },
    graph.reductions.map(reduction => html('option', {}, `${reduction.spec}, ${reduction.por}`)));
  const first = edge => graph.steps[edge.steps[0]];
  const labels = edge => edge.steps.map(step => graph.steps[step].action).join(', ');
  const edges = graph.edges.map(edge => svg('path', { d: edge.path }, svg('title', {}, labels(edge))));
  const nodes = graph.states.map((state, number) =>
    svg('g', { transform: `translate(${state.x} ${state.y})`, onclick: () => { current = number; paint(); } },
      svg('circle', { r: graph.radius }), state.initial && svg('circle', { class: 'ring', r: graph.radius - 3 }), svg('text', {}, number)));
  const arrow = id => svg('marker', { id, viewBox: '0 -4 8 8', markerWidth: 8, markerHeight: 8, markerUnits: 'userSpaceOnUse', refX: 1, orient: 'auto-start-reverse' },
    svg('path', { d: 'M0 -3.5L8 0L0 3.5z' }));
  const picture = svg('svg', { class: 'graph', viewBox: `0 0 ${graph.width} ${graph.height}`, width: graph.width }, svg('defs', {}, arrow('plain'), arrow('kept')), edges, nodes);
  let current = 0;

  function paint() {
    const reduction = graph.reductions[picker.selectedIndex];
    const keptSteps = new Set(reduction?.steps), reasons = new Map(reduction?.states.map(state => [state.number, state]));
    graph.edges.forEach((edge, index) => edges[index].setAttribute('class', classes({
      edge: true, upward: first(edge).source > first(edge).target,
      kept: !reduction || edge.steps.some(step => keptSteps.has(step)), leaving: first(edge).source === current })));
    graph.states.forEach((state, number) => nodes[number].setAttribute('class', classes({
      node: true, kept: !reduction || reasons.has(number), reduced: reasons.get(number)?.reduced, deadlock: state.deadlock, current: number === current })));
    summary.textContent = reduction
      ? `keeps ${reasons.size} of ${counted(graph.states.length, 'state')}; a filled state is one where steps were left out`
      : counted(graph.states.length, 'state');
    const steps = graph.steps.map((step, index) => step.source === current &&
      html('li', { class: classes({ dropped: reduction && !keptSteps.has(index) }) }, `${step.action} → ${step.target}`));
    show(side,
      html('p', { class: 'reason' }, html('b', {}, `State ${current}. `), reduction && (reasons.get(current)?.reason ?? 'The reduced search never comes here.')),
      html('ul', {}, steps), stateView(valuesOf(graph.states[current].values)));
  }

  paint();
  return html('div', { class: 'run' },
    html('div', { class: 'controls' }, graph.reductions.length > 0 && picker, summary,
      html('button', { onclick: () => picture.classList.toggle('whole') }, 'Zoom')),
    html('div', { class: 'beside' }, html('div', { class: 'chart tall' }, picture), side));
}
