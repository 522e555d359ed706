import { isFiller } from './history.js';

// These faults wait for an input. Drawn at random, they would seldom fall in the millisecond that matters.

/** Calls `strike` once, when the store takes its first input that matters within a span. */
function onFirstInput({ world, storedInputListeners }, { from, until }, strike) {
  let isArmed = true;
  storedInputListeners.push((input) => {
    if (!isArmed || isFiller(input) || world.now < from || world.now > until - 1000) return;
    isArmed = false;
    strike(input);
  });
}

/** The store answers for an input, and comes back without it before anyone has read it. */
export function loseNextInput(deployment, span) {
  const { world } = deployment;
  onFirstInput(deployment, span, ({ id }) => {
    const { master } = deployment;
    const data = master.copyOfData();
    // A store loses only its tail, and an input that was sent again may lie further back.
    const [, [, json]] = data.inputs.pop();
    if (json !== data.ids[id]) return;
    delete data.ids[id];
    world.note('redis', `FAULT it stops, and comes back without ${id}`);
    deployment.hasLostMessages = true;
    world.at(world.now, () => master.stop());
    world.at(world.now + 300, () => deployment.replaceMaster(data));
  });
}

/** A gateway's subscription runs late, and then brings nothing that was sent after an input. */
export function deafenAtNextInput(deployment, span, machine) {
  const { world } = deployment;
  const lagMs = world.random.between(1000, 2300);
  const setLag = (ms) => {
    for (const { socket } of machine.process.connections)
      if (socket?.channels.length > 0) socket.lagMs = (now) => Math.min(ms, span.until - now);
  };
  world.at(span.from - 3000, () => setLag(lagMs));
  onFirstInput(deployment, span, () => {
    world.note(machine.name, 'FAULT it hears nothing that is sent from now on');
    setLag(Number.POSITIVE_INFINITY);
    machine.deadUntil = Math.max(machine.deadUntil, span.until);
  });
}
