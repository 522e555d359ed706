import { DRILL_SPEED } from '../../../core/protocol/drill-speed.js';
import { html } from '../html.js';
import { byId, send, show } from './dom.js';
import type { EntryForm } from './entry-form.js';

const SPEEDS = [1, 10, 60, 600, 3600];

export class DrillControls {
  private readonly speeds = byId<HTMLSelectElement>('speed');
  private speed: number | undefined;

  constructor(form: EntryForm) {
    const command = (action: string) =>
      send('POST', 'v1/drill', form.token, { action, speed: Number(this.speeds.value) }).catch(
        (error) => form.fail(error),
      );
    byId('pause').addEventListener('click', () => command(this.speed ? 'pause' : 'run'));
    byId('step').addEventListener('click', () => command('step'));
    this.speeds.addEventListener('change', () => command('run'));
    this.select(DRILL_SPEED.usual);
  }

  update(title: string, speed: number): void {
    byId('drill').hidden = false;
    byId('drill-title').textContent = title;
    document.title = `DRILL: ${title}`;
    document.body.classList.add('is-drill');
    if (speed === this.speed) return;
    this.speed = speed;
    byId('pause').textContent = speed > 0 ? 'Pause' : 'Run';
    if (speed > 0) this.select(speed);
  }

  private select(speed: number): void {
    const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
    show(
      this.speeds,
      html`${speeds.map((value) => html`<option value="${value}">${value}×</option>`)}`,
    );
    this.speeds.value = `${speed}`;
  }
}
