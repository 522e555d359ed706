// Times the first call of fifteen years of one look-up, or of the intervals of opening_hours.
import { schedules, tradingDays } from 'hkfe-sessions';
import OpeningHours from 'opening_hours';

const [from, to] = ['2013-01-01', '2027-12-31'];
const peer = new OpeningHours('Mo-Fr 09:15-12:00,13:00-16:30,17:15-03:00');
const work = {
  tradingDays: () => tradingDays('HSI', from, to),
  schedules: () => schedules('HSI', from, to),
  peer: () => peer.getOpenIntervals(new Date(from), new Date(to)),
}[process.argv[2]];

const began = performance.now();
if (work().length < 3000) throw new Error('Too few were found');
console.log(JSON.stringify(performance.now() - began));
