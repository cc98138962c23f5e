/** What the commands do, as one module: each that is imported late cuts the bundle into more files. */
export { showAllocations } from './allocations';
export { printChanges } from './changes';
export { check } from './check';
export { explainVariables } from './explain';
export { explainPosition, parsePosition } from './hover';
export { openService } from './open-service';
export { showRules } from './rules';
