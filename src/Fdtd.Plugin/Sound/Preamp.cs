using Fdtd.Core.Signals;

namespace Fdtd.Plugin.Sound;

/// <summary>The baked model's drive, for the light models, of which only one has its own.</summary>
internal sealed class Preamp(int sampleRateHz)
{
    private readonly float[] amounts = new float[FirHistory.ChunkFrames];
    private Drive drive = new();
    private Fader fader = new(sampleRateHz);
    private int framesToDrop = Drive.LatencyFrames;

    /// <summary>The k that it glides to.</summary>
    public double Amount { get; set; }

    /// <summary>
    /// Works in place, and gives the number of frames at the start that come before the input's first. Leaving those
    /// out keeps the model on the input's clock, so that its rotors stand where they would with no drive.
    /// </summary>
    public int Process(Span<float> signal)
    {
        for (int done = 0; done < signal.Length; done += amounts.Length)
        {
            int frames = Math.Min(amounts.Length, signal.Length - done);
            fader.Fill(amounts, frames, Amount);
            drive.Process(signal.Slice(done, frames), amounts);
        }

        int early = Math.Min(framesToDrop, signal.Length);
        framesToDrop -= early;
        return early;
    }

    public void Reset() => (drive, fader, framesToDrop) = (new Drive(), new Fader(sampleRateHz), Drive.LatencyFrames);
}
