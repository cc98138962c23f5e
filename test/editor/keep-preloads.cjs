// VS Code takes NODE_OPTIONS out of its extension host's environment. Preloaded into the editor, this puts it back.
const { ChildProcess } = require('node:child_process');

const { NODE_OPTIONS } = process.env;
const { spawn } = ChildProcess.prototype;

ChildProcess.prototype.spawn = function (options) {
  const others = options.envPairs.filter((pair) => !pair.startsWith('NODE_OPTIONS='));
  return spawn.call(this, { ...options, envPairs: [...others, `NODE_OPTIONS=${NODE_OPTIONS}`] });
};
