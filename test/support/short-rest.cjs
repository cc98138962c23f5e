// Preloaded into a server, so that it comes to rest after half a second and not after a minute.
const { setTimeout } = globalThis;
globalThis.setTimeout = (callback, ms, ...rest) => setTimeout(callback, ms === 60_000 ? 500 : ms, ...rest);
