// node pack.js GENERATED OUTPUT: packs the extension, with the grammars in GENERATED, as a .vsix.
"use strict";

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { createVSIX } = require("@vscode/vsce");

/** @param {...string} parts */
function readJson(...parts) {
    return JSON.parse(fs.readFileSync(path.join(...parts), "utf8"));
}

/**
 * The languages come from polyc, so the manifest in this folder does not list them.
 * @param {string} generated
 */
function wholeManifest(generated) {
    const manifest = readJson(__dirname, "package.json");
    Object.assign(manifest.contributes, readJson(generated, "contributes.json"));
    /** @type {{id: string}[]} */
    const languages = manifest.contributes.languages;
    manifest.activationEvents = languages.map(language => `onLanguage:${language.id}`);
    delete manifest.scripts;
    delete manifest.devDependencies;
    delete manifest.overrides;
    return manifest;
}

/** The folders of node_modules that the extension needs when it runs. */
function runTimePackages() {
    /** @type {Record<string, {dev?: boolean}>} */
    const locked = readJson(__dirname, "package-lock.json").packages;
    return Object.keys(locked).filter(folder => folder !== "" && !locked[folder].dev);
}

/**
 * @param {string} generated
 * @param {string} output
 */
async function pack(generated, output) {
    const stage = fs.mkdtempSync(path.join(os.tmpdir(), "polyc-vsix-"));
    try {
        for (const name of ["extension.js", "README.md", ".vscodeignore", ...runTimePackages()])
            fs.cpSync(path.join(__dirname, name), path.join(stage, name), { recursive: true });
        fs.cpSync(generated, stage, { recursive: true });
        fs.copyFileSync(path.join(__dirname, "../../LICENSE"), path.join(stage, "LICENSE"));
        fs.writeFileSync(path.join(stage, "package.json"),
                         JSON.stringify(wholeManifest(generated), null, 2));
        await createVSIX({ cwd: stage, packagePath: path.resolve(output), useYarn: false,
                           allowMissingRepository: true });
    } finally {
        fs.rmSync(stage, { recursive: true });
    }
}

pack(process.argv[2], process.argv[3]).catch(error => {
    console.error(`pack.js: ${error.message}`);
    process.exitCode = 2;
});
