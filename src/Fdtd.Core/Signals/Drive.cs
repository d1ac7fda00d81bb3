using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Fdtd.Core.Signals;

/// <summary>
/// The amplifier's saturation, f(x) = atan(k x) / atan(k), at six times the rate. Only the distortion f(x) − x
/// passes the resampling filters, so as k falls to 0 the output becomes the input, exactly and with the same delay.
/// </summary>
internal sealed class Drive
{
    public const int LatencyFrames = 40;

    /// <summary>Below this amount the distortion is smaller than a float's rounding.</summary>
    private const float MinAmount = 1e-4f;

    private const int Oversampling = 6;
    private const int Chunk = FirHistory.ChunkFrames;

    private static readonly KaiserLowPass Kernel = KaiserLowPass.OfLength(LatencyFrames, 0.5, attenuationDb: 85);
    private static readonly float[][] UpTaps = Phases(t => Kernel.At(t), delaySign: 1);
    private static readonly float[][] DownTaps = Phases(t => Kernel.At(t) / Oversampling, delaySign: -1);

    private readonly FirHistory clean = new(LatencyFrames);
    private readonly FirHistory[] distortion =
        [.. Enumerable.Range(0, Oversampling).Select(_ => new FirHistory(LatencyFrames))];

    private readonly float[] scale = new float[Chunk];
    private readonly float[] result = new float[Chunk];
    private int ringingFrames;

    // An explicit static constructor builds the tables with the first instance, and not on the audio thread.
    static Drive()
    {
    }

    /// <summary>Drives one chunk in place. The amounts are k for each frame of a whole chunk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Process(Span<float> signal, ReadOnlySpan<float> amounts)
    {
        signal.CopyTo(clean.Chunk);
        clean.Delayed(LatencyFrames).CopyTo(result);
        bool driven = amounts[0] > 0 || amounts[Chunk - 1] > 0;
        if (driven || ringingFrames > 0)
        {
            AddDistortion(MemoryMarshal.Cast<float, Vector256<float>>(amounts[..Chunk]), signal.Length);
            ringingFrames = driven ? LatencyFrames : ringingFrames - signal.Length;
        }

        clean.Advance(signal.Length);
        result.AsSpan(0, signal.Length).CopyTo(signal);
    }

    public void Persist(StateArchive archive)
    {
        archive.Value(ref ringingFrames);
        clean.Persist(archive);
        foreach (FirHistory phase in distortion)
        {
            phase.Persist(archive);
        }
    }

    /// <summary>Phase p of the fast signal lies p / 6 of a frame after phase 0.</summary>
    private static float[][] Phases(Func<double, double> kernel, int delaySign) =>
    [
        .. Enumerable.Range(0, Oversampling).Select(phase => Enumerable.Range(0, LatencyFrames + 1)
            .Select(k => (float)kernel(k - (LatencyFrames / 2) + ((double)delaySign * phase / Oversampling)))
            .ToArray()),
    ];

    /// <summary>The polynomial of Abramowitz and Stegun 4.4.49, on x or 1 / x, good to a float's rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Atan(Vector256<float> x)
    {
        Vector256<float> size = Vector256.Abs(x);
        Vector256<float> one = Vector256<float>.One;
        Vector256<float> z = Vector256.MinNative(size, one) / Vector256.MaxNative(size, one);

        // The offset keeps the square of a tiny sample from being denormal.
        Vector256<float> square = Vector256.MultiplyAddEstimate(z, z, Vector256.Create(1e-20f));
        Vector256<float> Term(Vector256<float> higher, float factor) =>
            Vector256.MultiplyAddEstimate(higher, square, Vector256.Create(factor));
        Vector256<float> sum = Term(Term(Vector256.Create(0.0028662257f), -0.0161657367f), 0.0429096138f);
        sum = Term(Term(Term(sum, -0.0752896400f), 0.1065626393f), -0.1420889944f);
        sum = z * Term(Term(Term(sum, 0.1999355085f), -0.3333314528f), 1);
        sum = Vector256.ConditionalSelect(Vector256.GreaterThan(size, one), Vector256.Create(MathF.PI / 2) - sum, sum);
        return Vector256.CopySign(sum, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDistortion(ReadOnlySpan<Vector256<float>> amounts, int frames)
    {
        var cleanest = Vector256.Create(MinAmount);
        Span<Vector256<float>> scales = MemoryMarshal.Cast<float, Vector256<float>>(scale.AsSpan());
        for (int i = 0; i < scales.Length; i++)
        {
            scales[i] = Vector256<float>.One / Atan(Vector256.MaxNative(amounts[i], cleanest));
        }

        for (int phase = 0; phase < Oversampling; phase++)
        {
            Span<float> fast = distortion[phase].Chunk;
            fast.Clear();
            clean.AddFiltered(UpTaps[phase], fast);
            Span<Vector256<float>> x = MemoryMarshal.Cast<float, Vector256<float>>(fast);
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = ((scales[i] * Atan(amounts[i] * x[i])) - x[i]) & Vector256.GreaterThan(amounts[i], cleanest);
            }
        }

        for (int phase = 0; phase < Oversampling; phase++)
        {
            distortion[phase].AddFiltered(DownTaps[phase], result);
            distortion[phase].Advance(frames);
        }
    }
}
