// Runs the generated grammars in the tokenizer that VS Code uses. POLYC and GENERATED name the
// program and the folder of its syntax files.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const read = name => fs.readFileSync(path.join(process.env.GENERATED, "vscode", name), "utf8");
const contributes = JSON.parse(read("contributes.json"));
const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
    onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
    loadGrammar: async scope =>
        JSON.parse(read(contributes.grammars.find(entry => entry.scopeName === scope).path)),
});

/** Each line's pieces, with the outermost scope that a rule gave each. */
async function tokenize(language, text) {
    const grammar = await registry.loadGrammar(`source.${language}`);
    let state = textmate.INITIAL;
    return text.split("\n").map(line => {
        const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
        state = ruleStack;
        return tokens.map(({ startIndex, endIndex, scopes }) => (
            { start: startIndex, text: line.slice(startIndex, endIndex), scope: scopes[1] ?? "" }));
    });
}

/** What the grammar may call each kind of token that the real lexer gives. */
const scopesOfKinds = {
    keyword: /^(keyword\.(control|operator\.expression)|storage\.type|constant\.language)\./,
    name: /^(variable\.other|entity\.name\.function)\./,
    integer: /^constant\.numeric\./,
    real: /^constant\.numeric\./,
    string: /^string\.quoted\.double\./,
    character: /^string\.quoted\.single\./,
    symbol: /^(keyword\.operator\.\w+)?$/,
};

for (const { id, extensions } of contributes.languages.filter(({ id }) => id !== "vm")) {
    test(`the grammar of ${id} agrees with its lexer on every example`, async () => {
        const files = ["tasks", "specialities"]
            .map(name => path.join(__dirname, "../../../examples", name))
            .flatMap(folder => fs.readdirSync(folder).map(name => path.join(folder, name)))
            .filter(file => file.endsWith(extensions[0]));
        assert.ok(files.length > 10);
        for (const file of files) {
            const lines = await tokenize(id, fs.readFileSync(file, "utf8"));
            const listing = execFileSync(process.env.POLYC, ["--emit", "tokens", file]).toString();
            const tokens = [...listing.matchAll(/^\s*(\d+):(\d+)\s+(\w+) +(\S.*)$/gm)];
            assert.ok(tokens.length > 3, file);
            for (const [row, line, column, kind, text] of tokens) {
                const piece = lines[line - 1].findLast(({ start }) => start < column);
                assert.match(piece.scope, scopesOfKinds[kind], `${file}: ${row}`);
                if (piece.scope !== "" && kind !== "string")
                    assert.equal(piece.text, text, `${file}: ${row}`);
            }
        }
    });
}

/** Each case is a text, and the start of the scope of some of its pieces. */
const corners = {
    gr8: [
        ["<< a << b >> c\nd >> small e", { " c": "comment.block", small: "storage.type" }],
        ["post to-do plus x-1 !! if", { "to-do": "variable", "x-1": "variable", "!! if": "comment" }],
        ["post \"a~\"if...\nto\" 1...\n2", { if: "string", to: "string", 1: "constant.numeric" }],
        ["post \"open\nreturn", { return: "keyword.control" }],
    ],
    mml: [
        ["/* a /* b */ c */ int", { " c ": "comment.block", int: "storage.type" }],
        ["\"//\\\\\"!! x1 1.5e-3", { "!!": "keyword.operator", x1: "variable", "1.5e-3": "constant" }],
    ],
    cedilha: [["'\"' e \"\\\" se", { "'\"'": "string", e: "keyword.operator", se: "keyword.control" }]],
    lpis: [["WRITE \"a\nIF\n\\\"; write END", { IF: "string", write: "variable", END: "keyword" }]],
    grace: [["x += true; // \"\nint_a", { "+=": "keyword.operator", true: "constant", int_a: "variable" }]],
    vm: [
        ["PUSHI -1 # jz\nadd: pushi2 // x",
         { PUSHI: "keyword", "-1": "constant", "# jz": "comment", add: "entity", pushi: "keyword" }],
    ],
};

for (const [language, cases] of Object.entries(corners)) {
    test(`the grammar of ${language} is right in the corners`, async () => {
        for (const [text, expected] of cases) {
            const pieces = (await tokenize(language, text)).flat();
            for (const [word, scope] of Object.entries(expected)) {
                const piece = pieces.find(piece => piece.text === word);
                assert.ok(piece?.scope.startsWith(scope), `${word} in ${JSON.stringify(pieces)}`);
            }
        }
    });
}
