// Preloaded, this hides every installation of Go: Pointee finds one in its usual folders whatever PATH says.
const fs = require('node:fs');

const { statSync } = fs;
fs.statSync = (path, options) => statSync(String(path).replace(/[\\/]src[\\/]runtime$/, '/hidden'), options);
