// Preloaded, this makes Node look to Pointee's server as Electron does, which is what desktop VS Code starts it on.
// It stands in for what libraries can observe, not for Electron's own engine.
if (/[\\/]dist[\\/]cli\.js$/.test(process.argv[1] ?? '')) {
  if (process.env.ELECTRON_RUN_AS_NODE !== '1') throw new Error('Electron would have opened a window.');
  Object.defineProperty(process.versions, 'electron', { value: '39.0.0-stand-in', enumerable: true });
}
