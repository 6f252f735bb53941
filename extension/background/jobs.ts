// Long work. Its state is in the session, so a popup that was closed meanwhile picks it up again.
import browser from 'webextension-polyfill';
import { jobSlot } from '../platform/index.ts';
import { type JobName, refusal, toFailure } from '../shared/index.ts';

export interface JobControls {
  signal: AbortSignal;
  onProgress(fraction: number): void;
}

const JOB_NAMES: JobName[] = ['encrypt', 'decrypt', 'deliver'];
const KEEP_ALIVE_MS = 10_000;

const running = new Map<JobName, AbortController>();

async function finish(
  name: JobName,
  subject: string,
  work: (controls: JobControls) => Promise<string>,
  controller: AbortController,
): Promise<void> {
  const { signal } = controller;
  const state = jobSlot(name);
  let percent = 0;
  const onProgress = (fraction: number): void => {
    if (signal.aborted || Math.floor(fraction * 100) === percent) return;
    percent = Math.floor(fraction * 100);
    void state.set({ state: 'running', subject, fraction });
  };
  // Any call of an extension API resets the browser's 30-second idle timer.
  const keepAlive = setInterval(() => void browser.runtime.getPlatformInfo(), KEEP_ALIVE_MS);
  try {
    const made = await work({ signal, onProgress });
    if (!signal.aborted) await state.set({ state: 'done', subject: made });
  } catch (error) {
    if (!signal.aborted) await state.set({ state: 'failed', subject, failure: toFailure(error) });
  } finally {
    clearInterval(keepAlive);
    if (running.get(name) === controller) running.delete(name);
  }
}

/** Resolves once the job has begun, in place of any of its name. `work` returns the final subject. */
export async function startJob(
  name: JobName,
  subject: string,
  work: (controls: JobControls) => Promise<string>,
): Promise<void> {
  running.get(name)?.abort();
  const controller = new AbortController();
  running.set(name, controller);
  await jobSlot(name).set({ state: 'running', subject });
  void finish(name, subject, work, controller);
}

export async function cancelJob(name: JobName): Promise<void> {
  running.get(name)?.abort();
  await jobSlot(name).clear();
}

/** A job that is marked as running when the worker starts died with the previous worker. */
export async function failInterruptedJobs(): Promise<void> {
  for (const name of JOB_NAMES) {
    const job = await jobSlot(name).get();
    if (job?.state !== 'running' || running.has(name)) continue;
    await jobSlot(name).set({
      state: 'failed',
      subject: job.subject,
      failure: toFailure(refusal('interrupted')),
    });
  }
}
