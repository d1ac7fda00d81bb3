using System.Numerics;
using FftFlat;

namespace Fdtd.Scenes.Audio.Decoders.Vorbis;

/// <summary>
/// y[n] = Σ X[k] cos(2π (n + n₀)(k + ½) / N), with n₀ = ½ + N / 4 and k below N / 2, as one FFT between two twiddles.
/// </summary>
internal sealed class InverseMdct(int size)
{
    private readonly FastFourierTransform transform = new(size);
    private readonly Complex[] work = new Complex[size];

    private readonly Complex[] before = [.. Enumerable.Range(0, size / 2)
        .Select(k => Complex.FromPolarCoordinates(1, -Math.Tau * k * (0.5 + (size / 4)) / size))];

    private readonly Complex[] after = [.. Enumerable.Range(0, size)
        .Select(n => Complex.FromPolarCoordinates(1, -Math.PI * (n + 0.5 + (size / 4)) / size))];

    /// <summary>The rising half of Vorbis's window for this size: sin(π/2 sin²(π (n + ½) / N)).</summary>
    public float[] Slope { get; } = [.. Enumerable.Range(0, size / 2)
        .Select(n => (float)double.SinPi(Math.Pow(double.SinPi((n + 0.5) / size), 2) / 2))];

    /// <summary>Turns the spectrum in the first half of a block into the whole block's samples.</summary>
    public void Transform(Span<float> block)
    {
        for (int k = 0; k < size; k++)
        {
            work[k] = k < before.Length ? block[k] * before[k] : 0;
        }

        transform.Forward(work);
        for (int n = 0; n < size; n++)
        {
            block[n] = (float)(work[n] * after[n]).Real;
        }
    }
}
