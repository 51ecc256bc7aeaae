// Reads a live process as `tickwatch top` does. A message gives the readings a second, or 0 for none.
import { watch } from '../../dist/live/watch.js';

const next = await watch(Number(process.argv[2]));
let timer;
let readings = 0;
const read = () => next().then(() => readings++);

process.on('message', (perSecond) => {
  clearInterval(timer);
  process.send(readings);
  readings = 0;
  if (perSecond === 0) return;
  read();
  timer = setInterval(read, 1000 / perSecond);
});
process.on('disconnect', () => process.exit());
process.send('ready');
