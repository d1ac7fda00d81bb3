using System.Numerics;
using System.Runtime.CompilerServices;
using Fdtd.Core.Baking.Convolution;
using Fdtd.Core.Signals;
using FftFlat;

namespace Fdtd.Core.Baking.Recording;

/// <summary>
/// Measures one order frame by frame, as it would be heard: behind its component's filter, from
/// <see cref="BakeBand.LowestHz"/> to the end of the feeds' band.
/// </summary>
internal sealed class EnergyMeter(EnergyMeter.Weighting weighting, int order, double? cornerHz)
{
    /// <summary>The hop between analysis frames. A frame spans two hops.</summary>
    public const int Hop = 64;

    /// <summary>The frequency at which infrasound is weighted.</summary>
    private const double InfrasoundHz = 8;

    private readonly Complex[] window = new Complex[2 * Hop];
    private readonly double keep = cornerHz is { } hz ? Math.Exp(-Math.Tau * hz / weighting.RateHz) : 0;
    private readonly double gain = weighting.GainOf(order, cornerHz);
    private double real;
    private double imaginary;
    private (StateVariableFilter Real, StateVariableFilter Imaginary) first;
    private (StateVariableFilter Real, StateVariableFilter Imaginary) second;

    public List<Energy> Frames { get; } = [];

    /// <summary>The energy below the band, frame by frame. White noise stirs it up; music does not.</summary>
    public List<Energy> Infrasound { get; } = [];

    /// <summary>The energy of the click that a cut at each frame would add. Even infrasound clicks if cut.</summary>
    public List<Energy> Clicks { get; } = [];

    /// <summary>Takes the next <see cref="Hop"/> samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<OrderSample> samples)
    {
        window.AsSpan(Hop).CopyTo(window);
        double realSum = 0, imaginarySum = 0;
        for (int i = 0; i < Hop; i++)
        {
            realSum += real = (keep * real) + (gain * samples[i].Real);
            imaginarySum += imaginary = (keep * imaginary) + (gain * samples[i].Imaginary);
            window[Hop + i] = new Complex(
                weighting.HighPass(real, ref first.Real, ref second.Real),
                weighting.HighPass(imaginary, ref first.Imaginary, ref second.Imaginary));
        }

        Frames.Add(weighting.Measure(window));
        double slow = Squared(new Complex(realSum, imaginarySum)) / (Hop * Hop);
        Infrasound.Add(new Energy(0, slow * Hop * InfrasoundHz));
        Clicks.Add(new Energy(slow * weighting.ClickSamples, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Squared(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>The filters and buffers that the meters of one recording share. It is not thread-safe.</summary>
    public sealed class Weighting
    {
        // The two sections of a fourth-order Butterworth filter.
        private const double FirstDamping = 1.8477590650225735;
        private const double SecondDamping = 0.7653668647301796;

        private readonly FastFourierTransform fft = new(2 * Hop);
        private readonly Complex[] spectrum = new Complex[2 * Hop];
        private readonly double[] taper = new double[2 * Hop];
        private readonly Energy[] weights = new Energy[2 * Hop];
        private readonly double speedOfSound;
        private readonly double g;
        private readonly double firstA;
        private readonly double secondA;

        public Weighting(BakeBand band, double speedOfSound)
        {
            this.speedOfSound = speedOfSound;
            RateHz = band.RateHz;
            double lowestHz = Math.Min(BakeBand.LowestHz, band.MaxFrequencyHz / 8);
            g = SecondOrder.Prewarp(lowestHz, RateHz);
            (firstA, secondA) = (1 / (1 + (g * (g + FirstDamping))), 1 / (1 + (g * (g + SecondDamping))));

            // A unit step holds 2 ∫ df / (2πf)² above the lowest frequency.
            ClickSamples = RateHz / (2 * Math.PI * Math.PI * lowestHz);
            double fullHz = Math.Min(BakeBand.FullWeightRatio * band.MaxFrequencyHz, 0.9 * band.PassHz);
            for (int i = 0; i < 2 * Hop; i++)
            {
                // Hann's window, which leaks little from outside the band. Its squares overlap to 3/4 on average.
                taper[i] = Math.Pow(double.SinPi((i + 0.5) / (2 * Hop)), 2);
                double hz = Math.Max(0.25, Math.Min(i, (2 * Hop) - i)) * RateHz / (2 * Hop);
                double slope = double.CosPi(Math.Clamp((hz - fullHz) / (band.PassHz - fullHz), 0, 1) / 2);
                double weight = slope * slope / (0.75 * 2 * Hop);
                weights[i] = new Energy(weight, weight * hz);
            }
        }

        public double RateHz { get; }

        public double ClickSamples { get; }

        /// <summary>
        /// A rotating order has half its peak power on average. A component's filter is c / (s + ω₀).
        /// </summary>
        public double GainOf(int order, double? cornerHz) =>
            (order == 0 ? 1 : Math.Sqrt(0.5)) * (cornerHz is null ? 1 : speedOfSound / RateHz);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double HighPass(double x, ref StateVariableFilter first, ref StateVariableFilter second)
        {
            (double band, double low) = first.Step(x, g, firstA);
            x -= (FirstDamping * band) + low;
            (band, low) = second.Step(x, g, secondA);
            return x - (SecondDamping * band) - low;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Energy Measure(Complex[] samples)
        {
            for (int i = 0; i < spectrum.Length; i++)
            {
                spectrum[i] = new Complex(taper[i] * samples[i].Real, taper[i] * samples[i].Imaginary);
            }

            fft.Forward(spectrum);
            double pink = 0, white = 0;
            for (int i = 0; i < spectrum.Length; i++)
            {
                pink += weights[i].Pink * Squared(spectrum[i]);
                white += weights[i].White * Squared(spectrum[i]);
            }

            return new Energy(pink, white);
        }
    }
}
