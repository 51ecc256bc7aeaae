// Not `readline.emitKeypressEvents`, which holds Escape back for half a second.

const ESCAPE = '\x1b';
/** An escape sequence, or else one character. */
// eslint-disable-next-line no-control-regex
const KEY = /\x1b\[[0-?]*[ -/]*[@-~]|\x1bO[@-~]|./gsu;

const CONTROLS: Partial<Record<string, string>> = {
  '\x03': 'ctrl-c',
  '\x1a': 'ctrl-z',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\r': 'enter',
  '\n': 'enter',
  [ESCAPE]: 'escape',
};

/** By what follows `ESC [` or `ESC O`. Terminals differ in what they send for Home and End. */
const SEQUENCES: Partial<Record<string, string>> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  '1~': 'home',
  '4~': 'end',
  '5~': 'page-up',
  '6~': 'page-down',
};

function nameOf(sent: string): string | undefined {
  if (sent.length > 1 && sent.startsWith(ESCAPE)) return SEQUENCES[sent.slice(2)];
  return /\p{Cc}/u.test(sent) ? CONTROLS[sent] : sent;
}

/** The keys in what a terminal sent: a character, or a name such as `up`. Others are left out. */
export function keysIn(input: string): string[] {
  return (input.match(KEY) ?? []).flatMap((sent) => nameOf(sent) ?? []);
}

/** Whether a key stands for itself, unlike one that has a name. */
export const isCharacter = (key: string): boolean => /^.$/su.test(key);
