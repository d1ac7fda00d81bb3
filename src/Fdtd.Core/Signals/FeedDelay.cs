namespace Fdtd.Core.Signals;

/// <summary>A fixed delay of any length. A fraction of a frame is flat to 1e-5 up to 45 % of the sample rate.</summary>
internal sealed class FeedDelay
{
    private static readonly KaiserLowPass Interpolator = new(0.45, 0.55, attenuationDb: 100);

    private readonly float[] taps;

    /// <summary>A ring, in which the oldest samples are those that the taps meet.</summary>
    private readonly float[] history;
    private int oldest;

    /// <param name="frames">A whole number, or at least <see cref="MinFractionalFrames"/>.</param>
    public FeedDelay(double frames)
    {
        int longest = IsWhole(frames) ? (int)Math.Round(frames) : (int)frames + MinFractionalFrames;
        taps = IsWhole(frames)
            ? [1]
            : [.. Enumerable.Range(0, 2 * MinFractionalFrames).Select(k =>
                (float)Interpolator.At(longest - k - frames))];
        history = new float[longest + 1];
    }

    public static int MinFractionalFrames => (int)Math.Ceiling(Interpolator.HalfLength);

    public static bool IsWhole(double frames) => Math.Abs(frames - Math.Round(frames)) < 1e-6;

    public float Next(float input)
    {
        history[oldest] = input;
        oldest = After(oldest);
        float sum = 0;
        for (int k = 0, at = oldest; k < taps.Length; k++, at = After(at))
        {
            sum += taps[k] * history[at];
        }

        return Samples.Flush(sum);
    }

    public void Persist(StateArchive archive)
    {
        oldest = archive.Count(oldest, history.Length - 1);
        archive.Values<float>(history);
    }

    private int After(int at) => at + 1 == history.Length ? 0 : at + 1;
}
