// Starts `polyc lsp` for the languages in the manifest, and again when a setting changes.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @param {string[]} languages */
async function start(languages) {
    const settings = vscode.workspace.getConfiguration("polyc");
    const command = settings.get("path", "polyc");
    const args = ["lsp", "--dialect", settings.get("dialect", "ewvm")];
    if (settings.get("strict", false))
        args.push("--strict");
    const documentSelector = languages.map(language => ({ language }));
    client = new LanguageClient("polyc", "polyc", { command, args }, { documentSelector });
    try {
        await client.start();
    } catch {
        vscode.window.showErrorMessage(
            `Cannot run '${command}'. Install polyc, or give its path in the setting polyc.path.`);
    }
}

async function deactivate() {
    if (client?.isRunning())
        await client.stop();
}

/** @param {vscode.ExtensionContext} context */
async function activate(context) {
    /** @type {{id: string}[]} */
    const contributed = context.extension.packageJSON.contributes.languages;
    const languages = contributed.map(language => language.id);
    context.subscriptions.push(vscode.workspace.onDidChangeConfiguration(async change => {
        if (change.affectsConfiguration("polyc")) {
            await deactivate();
            await start(languages);
        }
    }));
    await start(languages);
}

module.exports = { activate, deactivate };
