// Loaded into the real command: on SIGUSR2 it forces redraws, then writes what React was loaded and what it left behind.
const { writeFileSync } = require('node:fs');
const { setImmediate: nextTurn } = require('node:timers/promises');

process.on('SIGUSR2', async () => {
  for (let redraw = 0; redraw < 100; redraw++) {
    process.stdout.emit('resize');
    await nextTurn();
  }
  // Node also lists files that it has only scanned for their exports.
  const loaded = Object.keys(require.cache).filter((path) => require.cache[path].loaded);
  const builds = loaded.flatMap((path) => path.match(/\.(production|development)\.js$/)?.[1] ?? []);
  const report = { builds: [...new Set(builds)], timingEntries: performance.getEntries().length };
  writeFileSync('report', `${JSON.stringify(report)}\n`);
});
