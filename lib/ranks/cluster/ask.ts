import type { Worker } from 'node:cluster';
import { randomUUID } from 'node:crypto';
import {
  ANSWER,
  EVENT,
  nowMs,
  QUESTION,
  type Answer,
  type Outcome,
  type Question,
} from './messages';

/** The open questions to one worker, by id. */
type Waiting = Map<string, (outcome: Outcome) => void>;

const GONE: Outcome = { fault: 'has exited or disconnected' };
const waitingOn = new WeakMap<Worker, Waiting>();

/** One pair of listeners serves all questions to a worker, however many are open at once. */
function listenTo(worker: Worker): Waiting {
  const waiting: Waiting = new Map();
  worker.process.on(EVENT, (message: { cmd: string }) => {
    if (message.cmd !== ANSWER) return;
    const { id, outcome } = message as Answer;
    waiting.get(id)?.(outcome);
  });
  worker.process.once('disconnect', () => {
    for (const settle of waiting.values()) settle(GONE);
  });
  waitingOn.set(worker, waiting);
  return waiting;
}

/** Asks a worker for its figures. It never rejects. */
export function ask(worker: Worker, label: string, timeoutMs: number): Promise<Outcome> {
  if (!worker.isConnected()) return Promise.resolve(GONE);
  const waiting = waitingOn.get(worker) ?? listenTo(worker);
  const id = randomUUID();
  const question: Question = { cmd: QUESTION, id, label, deadlineMs: nowMs() + timeoutMs };
  return new Promise((resolve) => {
    const settle = (outcome: Outcome): void => {
      clearTimeout(timer);
      waiting.delete(id);
      resolve(outcome);
    };
    const fault = `did not answer within ${timeoutMs} ms (raise timeoutMs if it is busy, or have it use tickwatch sooner)`;
    // Node runs timers before it reads input. If the primary itself was busy, the answer may have
    // arrived unread, so let the event loop read it before giving up.
    const timer = setTimeout(() => setImmediate(settle, { fault }), timeoutMs);
    waiting.set(id, settle);
    worker.send(question, (error) => {
      if (error) settle(GONE);
    });
  });
}
