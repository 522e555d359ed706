// Times fifteen years of one look-up beside the intervals of opening_hours. The first round is cold.
import { schedules, tradingDays } from 'hkfe-sessions';
import OpeningHours from 'opening_hours';

const lookUp = process.argv[2] === 'schedules' ? schedules : tradingDays;
const [from, to] = ['2013-01-01', '2027-12-31'];
const peer = new OpeningHours('Mo-Fr 09:15-12:00,13:00-16:30,17:15-03:00');

function timed(work) {
  const began = performance.now();
  if (work().length < 3000) throw new Error('Too few were found');
  return performance.now() - began;
}

const rounds = Array.from({ length: 22 }, () => [
  timed(() => lookUp('HSI', from, to)),
  timed(() => peer.getOpenIntervals(new Date(from), new Date(to))),
]);
console.log(JSON.stringify(rounds));
