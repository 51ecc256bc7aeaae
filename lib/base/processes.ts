/** Whether a process, or for a negative id a process group, is there to be signalled. */
export function canSignal(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch {
    return false;
  }
}
