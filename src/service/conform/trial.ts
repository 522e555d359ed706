import { Candidate, MisbehaviourError } from './candidate.js';
import { DAY_SCENES } from './day-scenes.js';
import { Examiner, type Finding, RuleBrokenError } from './examiner.js';
import { httpProxy } from './http-proxy.js';
import { FIRST_MORNING, LINK_SCENES } from './link-scenes.js';
import { redisProxy } from './redis-proxy.js';
import type { Scene, Stage } from './scene.js';
import { TrialService } from './trial-service.js';
import { type LoopbackProxy, Wire } from './wire.js';

export const SCENES: readonly Scene[] = [...LINK_SCENES, ...DAY_SCENES];

export interface TrialOptions {
  readonly command: readonly string[];
  readonly redis: string | undefined;
  /** Ends the trial early. Its reason is a sentence for the user. */
  readonly signal: AbortSignal;
  onPassed(scene: Scene): void;
}

export interface Failure {
  readonly scene: Scene;
  readonly findings: readonly Finding[];
  /** What went wrong, if it was not an answer. */
  readonly mishap: string | undefined;
  readonly errorOutput: string;
}

export interface Verdict {
  readonly failure: Failure | undefined;
  readonly unreadSymbols: readonly string[];
}

async function firstFailure(
  stage: Stage,
  { signal, onPassed }: TrialOptions,
): Promise<Omit<Failure, 'errorOutput'> | undefined> {
  for (const scene of SCENES) {
    try {
      await scene.play(stage);
      onPassed(scene);
    } catch (error) {
      if (signal.aborted) return { scene, findings: [], mishap: signal.reason };
      if (error instanceof MisbehaviourError) return { scene, findings: [], mishap: error.message };
      if (!(error instanceof RuleBrokenError)) throw error;
      return { scene, findings: error.findings, mishap: undefined };
    }
  }
  return undefined;
}

/** Plays the scenes to a program until it fails one, since each builds on those before. */
export async function runTrial(options: TrialOptions): Promise<Verdict> {
  const [service, wire] = [new TrialService(options.redis, options.signal), new Wire()];
  let proxy: LoopbackProxy | undefined;
  let candidate: Candidate | undefined;
  try {
    await service.startAt(FIRST_MORNING);
    proxy = service.redis
      ? await redisProxy(service.redis, service.prefix, wire)
      : await httpProxy(() => service.url, wire);
    candidate = await Candidate.start(options.command, proxy.env, options.signal);
    const examiner = new Examiner(candidate, () => service.heartbeats.length, options.signal);
    const failure = await firstFailure({ service, wire, examiner }, options);
    return {
      failure: failure && { ...failure, errorOutput: candidate.errorOutput },
      unreadSymbols: [...examiner.unread],
    };
  } finally {
    await candidate?.stop();
    proxy?.close();
    wire.close();
    await service.close();
  }
}
