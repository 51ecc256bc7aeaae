import { spawnSync } from 'node:child_process';

const GIT_TIMEOUT_MS = 2000;

/** The git commit of the working folder. Without git or a repository it is undefined, quietly. */
export function currentRevision(): string | undefined {
  try {
    const { status, stdout } = spawnSync('git', ['rev-parse', '--verify', '--quiet', 'HEAD'], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      timeout: GIT_TIMEOUT_MS,
      killSignal: 'SIGKILL',
      windowsHide: true,
    });
    return status === 0 ? stdout.trim() : undefined;
  } catch {
    // Node's permission model throws where a program may start no other.
    return undefined;
  }
}
