const count = digits => (digits.length > 15 ? `${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}` : BigInt(digits).toLocaleString('en'));
const time = seconds => (seconds < 0.001 ? '<1 ms' : seconds < 1 ? `${Math.floor(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`);
const badge = run => html('span', { class: `verdict ${run.waived ? 'unknown' : run.verdict}` }, run.verdict, run.waived && ' (unsound)');
const warning = text => html('p', { class: 'warning' }, text);
const runColumns = runs => [
  ['verdict', run => badge(run)], ['engine', run => run.engine], ['por', run => run.por],
  ['states', run => count(run.states), 'right'], ['transitions', run => count(run.transitions), 'right'],
  ...(runs.some(run => run.nodes) ? [['nodes', run => run.nodes && count(run.nodes), 'right']] : []),
  ['time', run => time(run.seconds), 'right'],
];
const runsTable = runs => table([...runColumns(runs), ['', run => run.reason, 'note']], runs);

function obstaclesView(run) {
  return run.obstacles && folded(`What kept ${run.por} from reducing`, () =>
    table([['states', row => count(row.states), 'right'], ['condition', row => row.condition], ['cause', row => row.cause]], run.obstacles));
}

function breachView(breach) {
  return [
    html('p', {}, `${breach.condition} is broken: ${breach.description}`),
    folded('The run to that state', () => runView(breach.runToState)),
    folded('The offending run', () => runView(breach.offendingRun)),
  ];
}

function specView(spec, index) {
  const runs = spec.runs ?? [spec];
  const decided = runs.find(run => run.evidence) ?? runs.find(run => run.verdict !== 'unknown') ?? runs[0];
  return html('section', { id: `spec${index}` },
    html('h2', {}, spec.name, ' ', spec.agree === false ? html('span', { class: 'verdict fails' }, 'the runs disagree') : badge(decided)),
    html('pre', {}, spec.formula),
    spec.runs ? runsTable(runs) : spec.reason && html('p', { class: 'note' }, spec.reason),
    [...new Set(runs.flatMap(run => run.warnings))].map(warning),
    spec.breach && breachView(spec.breach),
    runs.map(obstaclesView),
    decided.game?.line && [html('p', {}, 'A line of play:'), runView(decided.game.line)],
    decided.evidence && (decided.verdict === 'holds' ? folded('Witness', () => evidenceView(decided.evidence)) : evidenceView(decided.evidence)));
}

function sweepView(sweep) {
  const rows = sweep.points.flatMap(point => point.specs.flatMap(spec => spec.runs.map(run => ({ ...run, name: spec.name, value: point.value }))));
  return html('section', {}, table([['spec', row => row.name], [sweep.constant, row => row.value, 'right'], ...runColumns(rows), ['', row => row.reason, 'note']], rows));
}

const specs = data.specs ?? [];
fill(document.querySelector('main'), {}, [
  specs.length > 0 && !specs[0].runs &&
    html('section', {}, table([['spec', spec => html('a', { href: `#spec${specs.indexOf(spec)}` }, spec.name)], ...runColumns(specs)], specs)),
  (data.diagnostics ?? []).map(entry => warning(`${entry.file}:${entry.line}:${entry.column}: ${entry.message}`)),
  specs.map(specView),
  data.sweep && sweepView(data.sweep),
  data.summary && html('section', {}, html('h2', {}, data.summary), data.run && runView(data.run)),
  data.graph && html('section', {}, html('h2', {}, 'State graph'), data.graph.states ? graphView(data.graph) : html('p', { class: 'note' }, data.graph.reason)),
]);
