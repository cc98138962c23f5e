#!/usr/bin/env node
/** `dist/cli.js`. It is apart from the real bundle because a compile cache serves only what is loaded after it. */
import nodeModule from 'node:module';

/** Node has these from 22.8 and 22.10. It checks what it reads back, and does without a cache that it cannot write. */
const compileCache = nodeModule as { enableCompileCache?(): unknown; flushCompileCache?(): void };

compileCache.enableCompileCache?.();
nodeModule.createRequire(__filename)('./main.js');
// Node would write the cache at a clean exit, which an editor does not always grant its server.
// By the next turn the command has loaded its parts.
setImmediate(() => compileCache.flushCompileCache?.());
