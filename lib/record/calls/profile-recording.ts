import { decodeRank, type CoreRank } from '../addon/decode';
import type { Encoded } from '../addon/connection';
import { native } from '../addon/native';
import { lazy } from '../lazy';
import { mode, settings, updateNeedsParents } from '../settings/settings';

const owners = new FinalizationRegistry((recording: ProfileRecording) => {
  recording.drop();
});

function inSequence(earlier: CoreRank | undefined, later: CoreRank): CoreRank {
  if (earlier === undefined) return later;
  const joined = lazy.sequence().inSequence(earlier, later);
  const kinds = new Map<string, number | undefined>();
  for (const rank of [earlier, later]) {
    rank.timers.forEach(({ name }, at) => kinds.set(name, rank.kinds[at]));
  }
  return { ...joined, kinds: joined.timers.map(({ name }) => kinds.get(name) ?? 0) };
}

/**
 * The figures of a profile. The core holds them only while one of its calls is unfinished; then
 * they move here, where garbage collection frees them even in a loop that never yields.
 */
export class ProfileRecording {
  /** Its recording in the core, or 0. */
  id = 0;
  #unfinished = 0;
  #registered = false;
  /** The latest finished part, not decoded until it is asked for. */
  #latest: Encoded | undefined;
  #earlier: CoreRank | undefined;

  /** Counts a call that is about to open in it. */
  enter(): void {
    if (this.#unfinished++ > 0) return;
    this.id = native.createProfile(settings.maxDepth);
    mode.profiles++;
    updateNeedsParents();
  }

  /** Counts a call that has closed. */
  leave(): void {
    if (--this.#unfinished > 0 || this.id === 0) return;
    if (this.#latest) this.#earlier = inSequence(this.#earlier, decodeRank(this.#latest));
    this.#latest = native.readProfile(this.id);
    this.drop();
  }

  /** Has its recording freed when `owner` is collected, in case one of its calls never ends. */
  dropWith(owner: object): void {
    if (this.id === 0 || this.#registered) return;
    this.#registered = true;
    owners.register(owner, this, this);
  }

  /** Frees its recording. Calls that are still open go on in the thread's own figures. */
  drop(): void {
    if (this.id === 0) return;
    native.dropProfile(this.id);
    this.id = 0;
    if (this.#registered) owners.unregister(this);
    this.#registered = false;
    mode.profiles--;
    updateNeedsParents();
  }

  /** Everything so far, in data of the caller's own. */
  read(): CoreRank {
    const joined = this.#latest && inSequence(this.#earlier, decodeRank(this.#latest));
    // Joining shares rows with what is kept here.
    const past = this.#earlier ? structuredClone(joined) : joined;
    if (this.id === 0) return past ?? decodeRank(native.describeClock());
    const present = decodeRank(native.readProfile(this.id));
    return inSequence(past, present);
  }
}
