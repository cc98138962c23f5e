#!/usr/bin/env node
/** `dist/cli.js`. It starts the real bundle from V8's bytecode, which takes a third of the time that its text does. */
import { join } from 'node:path';
import { runBundle } from '../host/bytecode';

runBundle(join(__dirname, 'main.js'));
