// Passes signals on to the command, so that it gets each exactly once. Ctrl-C goes to the whole
// process group and reaches the command directly, while `kill PID` reaches only this process. Node
// cannot tell the two apart, so an idle `cat` runs in the same group as a probe: if the signal
// killed the probe too, it was sent to the group and is not passed on.
import { spawn, type ChildProcess } from 'node:child_process';
import { ON_WINDOWS } from '../../base/runtime';
import { canSignal } from '../../base/processes';

/** On Windows, Ctrl-C goes to every process of the console, and no other signal can be sent. */
const SIGNALS: readonly NodeJS.Signals[] = ON_WINDOWS
  ? ['SIGINT', 'SIGBREAK']
  : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2', 'SIGALRM', 'SIGXCPU'];

/**
 * How long to wait for a signal to reach the probe. Some launchers signal this process and then
 * each of its descendants, one after another.
 */
const PROBE_WAIT_MS = 50;

/**
 * Keeps signals from ending this process, and calls `listener` for each. Returns a function that
 * undoes this.
 */
export function outliveSignals(
  listener: (signal: NodeJS.Signals) => void = () => undefined,
): () => void {
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}

/**
 * Starts a probe process. Returns a function that stops it after `waitMs` and resolves to the
 * signal that killed it, or to null if none did.
 */
function startProbe(folder: string): (waitMs: number) => Promise<string | null> {
  // In the run's own folder, in case SIGQUIT leaves a core file.
  const probe = spawn('cat', { cwd: folder, stdio: ['pipe', 'ignore', 'ignore'] });
  const killedBy = new Promise<string | null>((resolve) => {
    probe.on('exit', (_, signal) => {
      resolve(signal);
    });
    probe.on('error', () => {
      resolve(null);
    });
  });
  return (waitMs) => {
    setTimeout(() => probe.stdin.destroy(), waitMs);
    return killedBy;
  };
}

/**
 * Keeps signals from ending this process, and passes them on to `child()`. Returns a function that
 * undoes this.
 */
export function relaySignals(child: () => ChildProcess | undefined, folder: string): () => void {
  let stopProbe: ReturnType<typeof startProbe> | undefined;

  const relay = (signal: NodeJS.Signals): void => {
    if (stopProbe === undefined) return;
    const killedBy = stopProbe(PROBE_WAIT_MS);
    stopProbe = startProbe(folder);
    void killedBy.then((cause) => {
      const pid = child()?.pid;
      // A command such as `timeout` moves to a process group of its own, where a signal to our
      // group does not reach it.
      if (pid !== undefined && (cause !== signal || canSignal(-pid))) child()?.kill(signal);
    });
  };
  const stopListening = outliveSignals(relay);
  if (!ON_WINDOWS) stopProbe = startProbe(folder);
  return () => {
    stopListening();
    void stopProbe?.(0);
  };
}
