import { expect } from 'chai';
import fc from 'fast-check';
import { binsOf, MOST_BINS, thinned } from '../../../dist/report/html/bins.js';
import { seeded } from '../../support/seed.mjs';
import { histogramOf } from '../../support/snapshots.mjs';

describe('a histogram that is thinned for the page', () => {
  it('has the same bins, from one bucket for each', () => {
    const samples = fc.integer({ min: 2, max: 12 }).chain((digits) =>
      fc.array(fc.integer({ min: 0, max: 10 ** digits }), {
        minLength: 30,
        maxLength: 400,
        size: 'max',
      }),
    );
    const property = fc.property(samples, (list) => {
      const histogram = histogramOf(list);
      expect(binsOf(thinned(histogram), MOST_BINS)).to.eql(binsOf(histogram, MOST_BINS));
      expect(thinned(histogram).length / 2).to.be.at.most(MOST_BINS + 1);
    });
    fc.assert(property, seeded(300));
  });
});
