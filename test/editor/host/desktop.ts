// `npm run test:desktop`: the extension host suite in desktop VS Code, which it downloads.
import { runHostSuite } from './run';

runHostSuite().then((code) => (process.exitCode = code));
