const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const { Registry } = require("vscode-textmate");
const { contributes } = require("../package.json");

const registry = new Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => require(join("..", contributes.grammars.find((grammar) => grammar.scopeName === scope).path)),
});

// The coloured pieces of a line, each with the first two parts of its scope.
async function colours(language, line) {
  const { tokens } = (await registry.loadGrammar(`source.${language}`)).tokenizeLine(line);
  return tokens
    .filter((token) => token.scopes.length > 1)
    .map((token) => `${line.slice(token.startIndex, token.endIndex)} ${token.scopes[1].split(".", 2).join(".")}`);
}

const cases = [
  ["iis", "agent Gate { // var", ["agent storage.type", "Gate entity.name", "// var comment.line"]],
  ["iis", "spec s: AG K(a, `if`)", ["spec storage.type", "s entity.name", "AG keyword.other", "K keyword.other", "`if` variable.other"]],
  ["iis", "send x1 to c; to = 2", ["send keyword.control", "to keyword.control", "= keyword.operator", "2 constant.numeric"]],
  ["iis", "p ~> q", ["~> keyword.operator"]],
  ["iis", 'import "a // b.iis"', ["import keyword.control", '"a // b.iis" string.quoted']],
  ["iis", "channel c : set of T capacity N lossy unordered;",
    ["channel storage.type", "set of storage.type", "capacity keyword.control", "lossy storage.modifier", "unordered storage.modifier"]],
  ["iis", "block put(p) { let x; assert !x; p += size(s); }",
    ["block storage.type", "put entity.name", "let storage.type", "assert keyword.control", "! keyword.operator", "+= keyword.operator", "size support.function"]],
  ["iis", "choose m in s: m is vote; receive from c into m;",
    ["choose keyword.control", "in keyword.control", "is keyword.control", "receive keyword.control", "from keyword.control", "into keyword.control"]],
  ["iis", "once(fired(go))", ["once keyword.other", "fired keyword.other"]],
  ["iis", "f(set, let, block, size, once, assert, is); send m to lossy;", ["send keyword.control", "to keyword.control"]],
  ["ispl", "end Agent Agent Ann", ["end storage.type", "Agent storage.type", "Agent storage.type", "Ann entity.name"]],
  ["ispl", "CTL* E Fx--1", ["CTL* keyword.other", "E keyword.other", "--1 comment.line"]],
];

for (const [language, line, expected] of cases) {
  test(`${language}: ${line}`, async () => assert.deepEqual(await colours(language, line), expected));
}
