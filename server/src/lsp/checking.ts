/**
 * All that leads to the rules, which are a quarter of the server's code. It is imported late, so that a first hover
 * does not wait for them.
 */
export { FileCheck } from '../service/check';
export { checkWorkspace } from './check-workspace';
export { CodeActions } from './code-actions';
export { inlayHints } from './inlay-hints';
