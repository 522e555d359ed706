// Preloaded into a process: its wall clock runs at an offset. A file can hold that, so that the clock
// can be stepped.
import { readFileSync } from 'node:fs';

const { CLOCK_OFFSET_FILE: file, CLOCK_OFFSET_MS: fixed } = process.env;
const realNow = Date.now;
Date.now = () => realNow() + Number(file ? readFileSync(file, 'utf8') : fixed);
