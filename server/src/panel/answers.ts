/** The panel's requests, as one module: each that is imported late cuts the bundle into more files. */
export { demonstrate } from './demonstration';
export { overviewFor } from './overview';
export { record } from './recording';
export { MemoryViews } from './views';
