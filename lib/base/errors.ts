/** The `code` of every error and warning that tickwatch raises. */
export type ErrorCode = `ERR_TICKWATCH_${string}`;

/** An error with a stable `code` to branch on. */
export type CodedError<E extends Error = Error> = E & { code: ErrorCode };

/** What to do about a thing that the WebAssembly back end cannot do. */
export const USE_ADDON =
  'Set TICKWATCH_BACKEND=native, which loads the addon or says how to get it';

/** Gives an error its code. */
export function coded<E extends Error>(code: ErrorCode, error: E): CodedError<E> {
  return Object.assign(error, { code });
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : String(error);
}

/** The `code` of anything thrown, such as `EPIPE`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** Raises a process warning. Warnings about the figures go into the snapshot instead. */
export function warnProcess(code: `TICKWATCH_${string}`, message: string): void {
  process.emitWarning(message, { type: 'TickwatchWarning', code });
}

/** The same at once. `process.emitWarning` waits for a tick, and at exit there is none. */
export function warnProcessNow(code: `TICKWATCH_${string}`, message: string): void {
  try {
    process.emit('warning', Object.assign(new Error(message), { name: 'TickwatchWarning', code }));
  } catch {
    // A listener threw, which must not reach the code that happens to be running.
  }
}
