// The entry that the extension host calls.
import Mocha from 'mocha';

export async function run(): Promise<void> {
  const mocha = new Mocha({ timeout: 60_000, color: false });
  mocha.suite.emit('pre-require', globalThis, 'extension', mocha);
  await import('./extension');
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} of the extension's tests failed`);
}
