// Stands in for VS Code's executable: takes the arguments that @vscode/test-electron passes to it, and runs
// the same extension tests in code-server's extension host. It exits with their result.
import { format, parseArgs } from 'node:util';
import { startEditor } from '../harness';

const { values, positionals } = parseArgs({
  options: { extensionDevelopmentPath: { type: 'string' }, extensionTestsPath: { type: 'string' } },
  strict: false,
});
const patienceMs = 300_000;

async function main(): Promise<number> {
  const editor = await startEditor({ forExtensionTests: true });
  const chatter: string[] = [];
  try {
    let finish: (code: number) => void;
    const finished = new Promise<number>((resolve, reject) => {
      finish = resolve;
      setTimeout(() => reject(new Error('The extension tests did not finish.')), patienceMs).unref();
    });
    await editor.page.exposeFunction('codeAutomationExit', (code: number) => finish(code));
    await editor.page.exposeFunction('codeAutomationLog', (_level, args) => {
      // Mocha indents all that it prints. The rest is the workbench's chatter, of use only after a failure.
      const line = format(...args);
      if (line.startsWith(' ')) console.log(line);
      else chatter.push(line);
    });
    const paths = {
      extensionDevelopmentPath: String(values.extensionDevelopmentPath),
      extensionTestsPath: String(values.extensionTestsPath),
    };
    await editor.load(paths, positionals[0]);
    const code = await finished;
    if (code !== 0) console.log(chatter.join('\n'));
    return code;
  } finally {
    await editor.stop();
  }
}

main().then((code) => (process.exitCode = code));
