// The keyboard's bell.

const PITCH_HZ = 400;
const SECONDS = 0.1;
const VOLUME = 0.08;
/** A program that rings without end is heard this often. */
const SHORTEST_GAP_MS = 250;

let lastRing = -Infinity;

export function ringBell(): void {
  if (performance.now() - lastRing < SHORTEST_GAP_MS) return;
  lastRing = performance.now();
  // One that stayed open would keep the sound card, and a thread, awake.
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio, { type: 'square', frequency: PITCH_HZ });
  const volume = new GainNode(audio, { gain: VOLUME });
  volume.gain.linearRampToValueAtTime(0, audio.currentTime + SECONDS);
  tone.connect(volume).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + SECONDS);
  // The tone never ends if the browser forbids sound until the visitor's first touch.
  setTimeout(() => void audio.close(), 2 * SHORTEST_GAP_MS);
}
