// VS Code's own TextMate engine, with its Go grammar.
import { readFileSync } from 'node:fs';
import { createOnigScanner, createOnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry, type IGrammar } from 'vscode-textmate';

export interface Token {
  text: string;
  scopes: string[];
}

const grammarFiles: Record<string, string> = {
  'source.go': require.resolve('tm-grammars/grammars/go.json'),
  'pointee.injection': require.resolve('../../syntaxes/pointee.tmLanguage.json'),
};

const onigLib = loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm'))).then(() => ({
  createOnigScanner,
  createOnigString,
}));

export async function goGrammar(injections: string[]): Promise<IGrammar> {
  const registry = new Registry({
    onigLib,
    loadGrammar: async (scope) => JSON.parse(readFileSync(grammarFiles[scope], 'utf8')),
    getInjections: (scope) => (scope === 'source.go' ? injections : []),
  });
  return (await registry.loadGrammar('source.go'))!;
}

export function tokenize(grammar: IGrammar, code: string): Token[][] {
  let state = INITIAL;
  return code.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scopes,
    }));
  });
}
