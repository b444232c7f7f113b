// Loads the bundle, dist/bundle.js, with the bytecode that the build saved for it. The build copies this file beside them.
// Parsing the bundle would take longer than a small solve, and Node 20 can take saved bytecode for a script but not for a module.
const { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

/** Node takes milliseconds to load each of these, and a solve needs none of them. The bundle may import from them only by name. */
const SLOW_TO_LOAD = /^node:(child_process|crypto|timers\/promises|v8|worker_threads|zlib)$/;

const requireOnUse = new Proxy(require, {
  apply: (_, __, [name]) =>
    SLOW_TO_LOAD.test(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name),
});

// Bytecode fits only the executable that made it. V8 itself refuses it under other flags, and then parses the bundle.
const threading = process.execArgv.includes('--single-threaded') ? '-single-threaded' : '';
const executable = `${process.version}-${statSync(process.execPath, { throwIfNoEntry: false })?.size}`;
const bytecode = join(__dirname, 'bytecode', executable + threading);

const filename = join(__dirname, 'bundle.js');
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
const bundle = {};
script.runInThisContext()(bundle, requireOnUse, (name) => import(name), pathToFileURL(filename).href);

/** A function for each entry of the build, which evaluates that module and returns its exports. */
exports.entries = bundle.exports;

/** Whether V8 took the saved bytecode. */
exports.hasBytecode = script.cachedDataRejected === false;

/** Saves the bytecode of every function that has run in this process. */
exports.saveBytecode = () => {
  mkdirSync(dirname(bytecode), { recursive: true });
  writeFileSync(bytecode, script.createCachedData());
};
