/** Cleaning up when this process is told to stop. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Gets the signal, or nothing at the process's exit. It may be called for both. */
type CleanUp = (signal?: NodeJS.Signals) => void;

const cleanUps = new Set<CleanUp>();

function onExit(): void {
  for (const cleanUp of cleanUps) cleanUp();
}

/** Unless the program has a listener of its own, the signal then takes its usual course. */
function onSignal(signal: NodeJS.Signals): void {
  for (const cleanUp of cleanUps) cleanUp(signal);
  if (process.listenerCount(signal) > 1) return;
  watch('off');
  process.kill(process.pid, signal);
}

function watch(change: 'prependListener' | 'off'): void {
  for (const signal of STOP_SIGNALS) process[change](signal, onSignal);
  process[change]('exit', onExit);
}

/** Returns the function that takes `cleanUp` back. */
export function onStop(cleanUp: CleanUp): () => void {
  if (cleanUps.size === 0) watch('prependListener');
  cleanUps.add(cleanUp);
  return () => {
    if (cleanUps.delete(cleanUp) && cleanUps.size === 0) watch('off');
  };
}
