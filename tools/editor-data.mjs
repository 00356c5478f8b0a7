// Writes what JetBrains IDEs and VS Code need to complete our tags, from the manifest.
import { readFileSync } from 'node:fs';
import { generateJetBrainsWebTypes } from 'custom-element-jet-brains-integration';
import { generateVsCodeCustomElementData } from 'custom-element-vs-code-integration';

const manifest = () => JSON.parse(readFileSync('custom-elements.json', 'utf8'));
const options = { outdir: 'dist', hideLogs: true };

generateJetBrainsWebTypes(manifest(), { ...options, packageJson: false });
generateVsCodeCustomElementData(manifest(), { ...options, cssFileName: null });
