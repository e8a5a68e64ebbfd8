// What flitrig needs as it loads, named so that a bundler takes it in. src/ imports this file as '#embedded'.
// It is CommonJS because Node 22 before 22.12 prints a warning when an ES module imports JSON.
exports.manifest = require('../package.json');
exports.descriptors = require('../protocols/descriptors.json');
