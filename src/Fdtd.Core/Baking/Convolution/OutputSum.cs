using System.Numerics;
using System.Runtime.CompilerServices;
using FftFlat;

namespace Fdtd.Core.Baking.Convolution;

/// <summary>
/// Turns the products Z that reach one output into samples. Only the real part is wanted, whose spectrum is
/// (Z[k] + conj Z[−k]) / 2.
/// </summary>
/// <param name="products">The addresses of each Z, in the fixed order in which they are summed.</param>
/// <param name="places">The bit-reversed index of each bin.</param>
internal sealed unsafe class OutputSum(nint[] products, int[] places, float[] pending)
{
    private readonly RealFourierTransform fft = new(places.Length);
    private readonly float[] sum = new float[2 * places.Length];
    private readonly Complex[] spectrum = new Complex[(places.Length / 2) + 1];

    /// <summary>Adds the second half of the inverse transform, which no wrap-around reaches.</summary>
    /// <param name="frame">The output frame at which it starts.</param>
    /// <param name="slot">Which of each product's buffered blocks to use.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAt(long frame, int slot)
    {
        for (int i = 0; i < sum.Length; i += Vector<float>.Count)
        {
            Vector<float> total = Vector<float>.Zero;
            foreach (nint product in products)
            {
                total += Vector.Load((float*)product + (slot * sum.Length) + i);
            }

            total.CopyTo(sum, i);
        }

        for (int k = 0; k < spectrum.Length; k++)
        {
            int up = 2 * places[k], down = 2 * places[-k & (places.Length - 1)];
            spectrum[k] = new Complex(sum[up] + sum[down], sum[up + 1] - sum[down + 1]);
        }

        Span<double> samples = fft.Inverse(spectrum).Slice(places.Length / 2, places.Length / 2);
        for (int i = 0; i < samples.Length; i++)
        {
            pending[(frame + i) & (pending.Length - 1)] += (float)(0.5 * samples[i]);
        }
    }
}
