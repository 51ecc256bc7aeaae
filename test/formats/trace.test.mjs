import { expect } from 'chai';
import fc from 'fast-check';
import { configure, mergeSnapshots, snapshot, StopWatch, time } from 'tickwatch';
import { advance, onManualClock, play, sleep } from '../support/recording.mjs';
import { seeded } from '../support/seed.mjs';
import { node, snapshotOf, sum, timer } from '../support/snapshots.mjs';
import { importInSpeedscope } from '../support/speedscope.mjs';
import { AWKWARD, render, snapshotOfNames, UNSAFE } from './support.mjs';

/** Each call is `[name, start, end]` in microseconds. */
function traced(calls, fields) {
  const timeline = calls
    .toSorted((a, b) => a[2] - b[2])
    .map(([name, from, to]) => ({
      name,
      startNs: 5e14 + from * 1e3,
      durationNs: (to - from) * 1e3,
    }));
  return snapshotOf({ timeline, ...fields });
}

const eventsOf = (run, options) => JSON.parse(render('trace', run, options)).traceEvents;
const callsOf = (run, options) => eventsOf(run, options).filter((it) => it.ph === 'X');
const imported = (run) => importInSpeedscope('run.trace.json', render('trace', run));

/** Microseconds by name, to the picosecond. */
const timesOn = ({ totals }) =>
  Object.fromEntries(Array.from(totals, ([name, time]) => [name, Number(time.toFixed(6))]));

/** The names on each track, as speedscope sees them. */
async function tracksOf(run) {
  return (await imported(run)).map(({ totals }) => [...totals.keys()].sort().join(' '));
}

describe('the trace format', () => {
  it('gives speedscope nested and successive calls on one track', async () => {
    const calls = [
      ['b', 0, 4],
      ['b', 4, 10],
      ['a', 0, 10],
      ['c', 10, 12],
    ];
    const [track, ...others] = await imported(traced(calls));
    expect(others).to.eql([]);
    expect(track.name).to.include('main');
    expect(timesOn(track)).to.eql({ a: 10, b: 10, c: 2 });
  });

  it('gives overlapping calls their own tracks, and reuses those', async () => {
    const calls = [0, 5, 10, 15].map((start, i) => ['abcd'[i], start, start + 8]);
    expect(await tracksOf(traced(calls))).to.eql(['a c', 'b d']);
  });

  it('does not nest concurrent namesakes, and puts a child under each', async () => {
    const calls = [10, 20, 30].flatMap((end) => [
      ['child', 5, end],
      ['task', 0, end],
    ]);
    const tree = [node('task', [1], [node('child', [1])], { concurrent: true })];
    const tracks = await imported(traced(calls, { tree }));
    expect(tracks.map(timesOn)).to.have.deep.members(
      [10, 20, 30].map((task) => ({ task, child: task - 5 })),
    );
  });

  it('does not nest siblings of which one happens to lie within the other', async () => {
    const calls = ['main', 'long', 'short'].map((name, i) => [name, i, 10 - i]);
    const tree = [node('main', [1], [node('long', [1]), node('short', [1])])];
    expect(await tracksOf(traced(calls, { tree }))).to.eql(['long main', 'short']);
  });

  it('nests recursion', async () => {
    const calls = [0, 1, 2].map((i) => ['f', i, 10 - i]);
    expect(await tracksOf(traced(calls, { tree: [node('f', [1])] }))).to.eql(['f']);
  });

  it('keeps the length of every call in speedscope, however they overlap', async () => {
    const ns = fc.oneof(fc.nat(12), fc.nat());
    const spans = fc.array(fc.tuple(ns, ns), { minLength: 1, maxLength: 30, size: 'max' });
    const property = fc.asyncProperty(spans, async (list) => {
      const timeline = list.map(([startNs, durationNs], i) => ({
        name: `c${i}`,
        startNs,
        durationNs,
      }));
      const tracks = await imported(snapshotOf({ timeline }));
      for (const { name, durationNs } of timeline) {
        const seenNs = sum(tracks.map(({ totals }) => (totals.get(name) ?? 0) * 1000));
        expect(seenNs, name).to.be.closeTo(Math.max(durationNs, 1), 1e-3);
      }
    });
    await fc.assert(property, seeded(200));
  });

  it('puts the ranks of a host on one time axis, and keeps hosts apart', () => {
    const run = mergeSnapshots([
      traced([['a', 3, 4]]),
      traced([['b', 1, 2]], { label: 'worker 1', threadId: 1 }),
      traced([['c', 900, 901]], { label: 'rank 1', host: 'other' }),
    ]);
    const places = callsOf(run).map(({ name, ts, pid, tid }) => [name, ts, pid, tid].join());
    expect(places).to.eql(['a,2,1,1', 'b,0,1,2', 'c,0,2,3']);
    const labels = eventsOf(run).flatMap((event) => event.args?.name ?? []);
    expect(labels).to.eql(['host pid 1', 'main', 'worker 1', 'other pid 1', 'rank 1']);
  });

  it('follows match and groups', () => {
    const timers = [timer('a', [1]), timer('b', [1], { groups: ['io'] })];
    const run = traced(
      timers.map(({ name }, i) => [name, i, i + 1]),
      { timers },
    );
    expect(callsOf(run, { match: '-b' }).map((it) => it.name)).to.eql(['a']);
    expect(callsOf(run, { groups: 'io' }).map((it) => it.name)).to.eql(['b']);
  });

  it('keeps names exactly', async () => {
    const [{ totals }] = await imported(snapshotOfNames());
    expect([...totals.keys()]).to.have.members([...AWKWARD.keys()]);
    expect(render('trace', snapshotOfNames())).not.to.match(UNSAFE);
  });

  it('says how to get a timeline where none was kept', () => {
    expect(() => render('trace', snapshotOf()))
      .to.throw('configure({ timeline: 100000 })')
      .with.property('code', 'ERR_TICKWATCH_NO_TIMELINE');
    expect(callsOf(traced([]))).to.eql([]);
  });
});

describe('the trace of recorded async calls', () => {
  onManualClock({ nested: true, timeline: 100 });

  it('has a track for each task, with its own children', async () => {
    const task = (us) =>
      time('task', async () => {
        await time('wait', () => sleep(us * 1000));
        await sleep(1000);
      });
    await play(time('main', () => Promise.all([10, 20, 30].map(task))));
    const tracks = await imported(snapshot({ threads: 'own' }));
    expect(tracks.map(timesOn)).to.have.deep.members([
      { main: 31, task: 31, wait: 30 },
      { task: 21, wait: 20 },
      { task: 11, wait: 10 },
    ]);
  });

  it('matches the calls of a stopwatch that has been destroyed', () => {
    for (const name of ['kept', 'other']) {
      const sw = new StopWatch(name).start();
      sw.stop();
      sw.destroy();
    }
    const calls = callsOf(snapshot({ threads: 'own' }), { match: 'k*' });
    expect(calls.map((call) => call.name)).to.eql(['kept']);
  });
});

describe('the trace of paused calls', () => {
  onManualClock({ nested: true, timeline: 100 });

  const own = () => snapshot({ threads: 'own' });
  const passUs = (us) => advance(us * 1000);
  /** What is drawn for a name, as `[start, end]` in whole microseconds. */
  const drawn = (name, run = own()) =>
    callsOf(run)
      .filter((call) => call.name === name)
      .map(({ ts, dur }) => [ts, ts + dur].map(Math.round))
      .sort(([a], [b]) => a - b);

  /** Runs for `ranUs`, then is paused for `pausedUs`. */
  function runThenPause(sw, ranUs, pausedUs) {
    passUs(ranUs);
    sw.pause();
    passUs(pausedUs);
  }

  it('draws a stopwatch only while it ran, and keeps it as one call', () => {
    time('origin', () => passUs(1));
    const sw = new StopWatch('paused').start();
    runThenPause(sw, 10, 100);
    sw.resume();
    runThenPause(sw, 5, 20);
    sw.resume();
    passUs(2);
    sw.stop();
    expect(drawn('paused').join(' ')).to.equal('1,11 111,116 136,138');
    const [origin, paused, ...others] = own().ranks[0].timeline;
    expect(others).to.eql([]);
    expect(Object.keys(origin)).to.eql(['name', 'startNs', 'durationNs']);
    expect(Object.keys(paused)).to.eql(['name', 'startNs', 'durationNs', 'stretches']);
    expect([paused.startNs - origin.startNs, paused.durationNs]).to.eql([1000, 17_000]);
  });

  it('ends a stopwatch that is stopped while paused at its pause, and starts it afresh', () => {
    const sw = new StopWatch('paused').start();
    runThenPause(sw, 10, 100);
    sw.stop();
    sw.start();
    passUs(3);
    sw.stop();
    expect(drawn('paused').join(' ')).to.equal('0,10 110,113');
  });

  it("draws a generator's steps, with its children inside and its consumer between", async () => {
    const steps = time('generator', function* () {
      for (const us of [10, 5]) yield time('child', () => passUs(us));
    });
    while (!steps.next().done) time('consumer', () => passUs(100));
    expect(drawn('generator').join(' ')).to.equal('0,10 110,115');
    const tracks = await imported(own());
    expect(tracks.map(timesOn)).to.eql([{ generator: 15, child: 15, consumer: 200 }]);
  });

  it('draws an async generator while its steps are under way, and marks its start', async () => {
    const steps = time('generator', async function* () {
      yield await sleep(10_000);
      await sleep(5000);
    });
    passUs(7);
    await play(steps.next());
    passUs(100);
    await play(steps.next());
    expect(drawn('generator').join(' ')).to.equal('0,0 7,17 117,122');
  });

  it('draws a call whole that was paused across a clear', () => {
    const sw = new StopWatch('paused').start();
    runThenPause(sw, 1, 10);
    sw.resume();
    runThenPause(sw, 2, 10);
    StopWatch.clearAll();
    sw.resume();
    passUs(3);
    sw.stop();
    expect(drawn('paused').join(' ')).to.equal('0,1 11,13 23,26');
  });

  it('leaves out a call that was paused while the timeline was off', () => {
    const sw = new StopWatch('paused').start();
    runThenPause(sw, 1, 10);
    configure({ timeline: 0 });
    sw.resume();
    runThenPause(sw, 2, 10);
    configure({ timeline: 100 });
    time('later', () => passUs(1));
    sw.resume();
    sw.stop();
    expect(callsOf(own()).map((call) => call.name)).to.eql(['later']);
  });

  for (const [resumes, lost] of [
    [100_000, 0],
    [100_002, 2],
  ]) {
    it(`keeps the start and the other calls, and warns of a loss, at ${resumes} resumes`, () => {
      time('before', () => passUs(1));
      const sw = new StopWatch('long').start();
      for (let n = 0; n < resumes; n++) {
        runThenPause(sw, 1, 1);
        sw.resume();
      }
      passUs(1);
      sw.stop();
      const { ranks, warnings } = own();
      const [before, { stretches }] = ranks[0].timeline;
      const startsUs = stretches.map(({ startNs }) => (startNs - before.startNs) / 1000);
      expect(startsUs.length).to.equal(100_001);
      expect([startsUs[0], startsUs[1], startsUs.at(-1)]).to.eql([
        1,
        3 + 2 * lost,
        1 + 2 * resumes,
      ]);
      const warned = warnings.filter((text) => /^"long" .* dropped some stretches/.test(text));
      expect(warned).to.have.length(lost > 0 ? 1 : 0);
      for (const text of warned) expect(text).to.include('(TICKWATCH_TIMELINE) above 100000');
    });
  }

  it('survives JSON, and is refused with a bad stretch', () => {
    const sw = new StopWatch('paused').start();
    runThenPause(sw, 10, 100);
    sw.resume();
    passUs(5);
    sw.stop();
    const stored = JSON.parse(render('json', own()));
    expect(drawn('paused', stored).join(' ')).to.equal('0,10 110,115');
    stored.ranks[0].timeline[0].stretches[1].durationNs = -1;
    expect(() => drawn('paused', stored)).to.throw('timeline[0].stretches[1].durationNs must be');
  });
});
