namespace Fdtd.Scenes.Running;

/// <summary>
/// Follows how far the channels of one file have died away. It depends only on the samples, however they come in
/// blocks, so a resumed run rebuilds it from the audio so far and a checkpoint need not hold it.
/// </summary>
internal sealed class TailMeter(int channels, RunLength length)
{
    /// <summary>A tail this far below the loudest peak of the run is rounding: −120 dB.</summary>
    private const double NoiseShare = 1e-6;

    private readonly float[] peaks = new float[channels];
    private readonly float[] lows = new float[channels];
    private readonly float[] highs = new float[channels];

    /// <summary>The amplitude of each channel in each of the latest whole steps.</summary>
    private readonly Queue<float[]> steps = [];
    private long frames;

    /// <summary>Takes whole interleaved frames.</summary>
    public void Add(ReadOnlySpan<float> samples)
    {
        int intoStep = length.FramesIntoStep(frames);
        for (int at = 0; at < samples.Length; frames++)
        {
            for (int channel = 0; channel < channels; channel++, at++)
            {
                float sample = samples[at];
                lows[channel] = intoStep == 0 || sample < lows[channel] ? sample : lows[channel];
                highs[channel] = intoStep == 0 || sample > highs[channel] ? sample : highs[channel];
            }

            if (++intoStep == length.StepFrames)
            {
                EndStep();
                intoStep = 0;
            }
        }
    }

    /// <summary>The greatest amplitude in the latest steps, of any channel against its own peak.</summary>
    /// <param name="loudestPeak">Of all the run's files.</param>
    public double Level(double loudestPeak) => steps
        .SelectMany(amplitudes => amplitudes.Zip(peaks))
        .Select(channel => channel.First > NoiseShare * loudestPeak ? channel.First / channel.Second : 0)
        .DefaultIfEmpty()
        .Max();

    /// <summary>
    /// An amplitude is half the swing, since the steady pressure that a closed room keeps is no sound.
    /// </summary>
    private void EndStep()
    {
        for (int channel = 0; channel < channels; channel++)
        {
            peaks[channel] = Math.Max(peaks[channel], Math.Max(highs[channel], -lows[channel]));
        }

        steps.Enqueue([.. highs.Zip(lows, (high, low) => (high - low) / 2)]);
        if (steps.Count > length.QuietSteps)
        {
            steps.Dequeue();
        }
    }
}
