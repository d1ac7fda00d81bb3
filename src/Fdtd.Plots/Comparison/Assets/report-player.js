// Loops all entries at once, from one start time, and lets one of them through. A switch moves only gains, so it
// cannot leave a gap or lose the position. The context is a parameter, so that an offline one can prove this.
class Player {
  // The time constant of a switch. All gains follow the same curve, so they always add up to 1.
  static FADE_SECONDS = 0.002;

  // Long enough for a fade to reach -100 dB.
  static MUTE_SECONDS = 0.025;

  constructor(context, buffers) {
    this.context = context;
    this.buffers = buffers;
    this.duration = buffers[0].duration;
    this.selected = 0;
    this.sources = [];
    this.offset = 0;
    this.startedAt = 0;
    this.gains = buffers.map((_, index) => new GainNode(context, { gain: index === 0 ? 1 : 0 }));
    this.gains.forEach(gain => gain.connect(context.destination));
  }

  // Makes a buffer of interleaved 16-bit samples in base64.
  static decode(base64, sampleRate, numberOfChannels) {
    const text = atob(base64);
    const length = text.length / 2 / numberOfChannels;
    const buffer = new AudioBuffer({ length, numberOfChannels, sampleRate });
    for (let channel = 0; channel < numberOfChannels; channel++) {
      const samples = buffer.getChannelData(channel);
      for (let frame = 0, at = 2 * channel; frame < length; frame++, at += 2 * numberOfChannels) {
        samples[frame] = ((text.charCodeAt(at + 1) << 24 >> 16) | text.charCodeAt(at)) / 32768;
      }
    }
    return buffer;
  }

  get playing() {
    return this.sources.length > 0;
  }

  position(when = this.context.currentTime) {
    return this.playing ? (this.offset + Math.max(0, when - this.startedAt)) % this.duration : this.offset;
  }

  // The start lies a little ahead, since sources told to start in the past may each begin in another block.
  play(when = this.context.currentTime + 0.05) {
    if (this.playing) return;
    this.startedAt = when;
    this.sources = this.buffers.map(buffer => new AudioBufferSourceNode(this.context, { buffer, loop: true }));
    this.sources.forEach((source, index) => source.connect(this.gains[index]));
    this.sources.forEach(source => source.start(when, this.offset));
  }

  pause(when = this.context.currentTime) {
    this.offset = this.position(when);
    this.sources.forEach(source => source.stop(when));
    this.sources = [];
  }

  seek(seconds) {
    const wasPlaying = this.playing;
    this.pause();
    this.offset = Math.min(Math.max(seconds, 0), this.duration) % this.duration;
    if (wasPlaying) this.play();
  }

  select(index, when = this.context.currentTime + 0.01) {
    this.selected = index;
    this.gains.forEach(({ gain }, other) => {
      gain.cancelScheduledValues(when);
      gain.setTargetAtTime(other === index ? 1 : 0, when, Player.FADE_SECONDS);
    });
  }

  // Goes through silence. Otherwise a switch to the same entry would be the only one that cannot be heard, which
  // would give a blind test away.
  selectBlind(index, when = this.context.currentTime + 0.01) {
    this.select(-1, when);
    this.select(index, when + Player.MUTE_SECONDS);
  }
}

