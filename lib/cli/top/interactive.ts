import type { LiveWindow } from '../../live/watch';
import { appendText } from '../../report/destination';
import type { Screen } from '../../report/options';
import { frameOf, type Frame } from './layout';
import { Terminal } from './terminal';
import { press, type View } from './view';

/**
 * Shows each window on the full screen, until the user quits or there are no more. In that case the
 * last screen is printed, since it may show what the program was doing when it ended.
 */
export async function showWindows(
  windows: AsyncIterable<LiveWindow>,
  firstView: View,
  screen: Screen,
): Promise<void> {
  let view = firstView;
  let latest: LiveWindow | undefined;
  let inSight: LiveWindow | undefined;
  let frame: Frame;

  const draw = (): void => {
    if (!view.isPaused || inSight === undefined) inSight = latest;
    frame = frameOf(inSight, view, { ...screen, ...terminal.size });
    terminal.draw(frame.lines);
  };
  const onKeys = (keys: readonly string[]): void => {
    // A reading may be under way, and `exit` does not wait for it.
    for (const key of keys) view = press(view, key, frame.shown) ?? process.exit(0);
    draw();
  };
  const terminal = new Terminal({ onKeys, onRedraw: draw });

  try {
    terminal.enter();
    // Readings go on during a pause, so that the first window after it has the usual length.
    for await (latest of windows) draw();
  } finally {
    terminal.leave();
  }
  if (inSight === undefined) return;
  const withoutKeys = frameOf(inSight, view, { ...screen, ...terminal.size }).lines.slice(0, -1);
  const text = withoutKeys.join('\n').replace(/\n{3,}/, '\n\n');
  appendText('stdout', `${text.trimEnd()}\n`);
}
