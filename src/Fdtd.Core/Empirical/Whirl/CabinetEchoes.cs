using System.Runtime.CompilerServices;
using Fdtd.Core.Signals;

namespace Fdtd.Core.Empirical.Whirl;

/// <summary>A cabinet as four delays of prime length, whose mean is fed back through a Schroeder all-pass.</summary>
internal sealed class CabinetEchoes
{
    private const int Block = Glide.BlockFrames;
    private const float AllPassGain = 0.6f;

    /// <summary>Paths of about 1 to 2.5 m, once or twice across a cabinet and back.</summary>
    private static readonly double[] EchoSeconds = [0.0031, 0.0043, 0.0059, 0.0073];

    private readonly DelayLine line;
    private readonly DelayLine allPass;
    private readonly int allPassFrames;
    private readonly float[] inner = new float[Block];
    private readonly float[] next = new float[Block];

    public CabinetEchoes(int rateHz)
    {
        // Every delay is a block or longer, so that a whole block of the loop can be computed at once.
        int previous = Block;
        allPassFrames = previous = PrimeFrom(Math.Max(previous, (int)(0.0017 * rateHz)));
        DelayFrames = [.. EchoSeconds.Select(s => previous = PrimeFrom(Math.Max(previous + 1, (int)(s * rateHz))))];
        line = new DelayLine(DelayFrames[^1]);
        allPass = new DelayLine(allPassFrames);
    }

    public int[] DelayFrames { get; }

    /// <summary>Writes the sum of all four echoes, and the difference between the odd and the even ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Process(ReadOnlySpan<float> input, in Glide feedback, Span<float> middle, Span<float> side)
    {
        ReadOnlySpan<float> a = line.Delayed(DelayFrames[0] - Block);
        ReadOnlySpan<float> b = line.Delayed(DelayFrames[1] - Block);
        ReadOnlySpan<float> c = line.Delayed(DelayFrames[2] - Block);
        ReadOnlySpan<float> d = line.Delayed(DelayFrames[3] - Block);
        ReadOnlySpan<float> stored = allPass.Delayed(allPassFrames - Block);
        feedback.Fill(next);
        for (int i = 0; i < Block; i++)
        {
            middle[i] = 0.25f * (a[i] + b[i] + c[i] + d[i]);
            side[i] = 0.25f * (a[i] - b[i] + c[i] - d[i]);
            inner[i] = Samples.Flush(middle[i] + (AllPassGain * stored[i]));
            next[i] = Samples.Flush(input[i] + (next[i] * (stored[i] - (AllPassGain * inner[i]))));
        }

        allPass.Write(inner);
        line.Write(next);
    }

    public void Persist(StateArchive archive)
    {
        line.Persist(archive);
        allPass.Persist(archive);
    }

    private static int PrimeFrom(int min) =>
        Enumerable.Range(min, min).First(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(k => n % k != 0));
}
