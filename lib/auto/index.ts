// `tickwatch/auto`. NODE_OPTIONS brings this file into every Node that the program starts, so it has
// only syntax that old ones know, and never throws.
const isNode = !('bun' in process.versions || 'deno' in process.versions);

try {
  if (!isNode || parseInt(process.versions.node) < 20) throw new Error('it needs Node 20 or later');
  (require('./start') as typeof import('./start')).start();
} catch (error) {
  const message = `functions are not timed: ${(error as Error).message}. Change that and run again, or time sections with time('name', fn).`;
  process.emitWarning(message, { type: 'TickwatchWarning', code: 'TICKWATCH_NO_AUTO' });
}

export {};
