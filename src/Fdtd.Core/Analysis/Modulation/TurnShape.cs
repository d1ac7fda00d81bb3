using System.Numerics;
using Fdtd.Core.Signals;
using FftFlat;
using MathNet.Numerics;

namespace Fdtd.Core.Analysis.Modulation;

/// <summary>What one turn does to one partial, from its gain over the angle: H(θ) = Σ cₘ e^(imθ).</summary>
/// <param name="LevelDb">The mean of |H|².</param>
/// <param name="AmDepthDb">The 95th minus the 5th percentile of the level.</param>
/// <param name="Lobes">Rises of the level by 3 dB after such a fall.</param>
/// <param name="Shares">Of the varying power of |H|, at 1, 2, 3 to 5 and more times the rate. They add up to 1.</param>
/// <param name="DopplerRadiusMetres">√(2 Σ m² |cₘ|² / Σ |cₘ|²) / k, the radius of a free point source.</param>
internal sealed record TurnShape(
    double FrequencyHz, double LevelDb, double AmDepthDb, double Lobes, double[] Shares, double DopplerRadiusMetres)
{
    private const double LobeDb = 3, SoundSpeedMetresPerSecond = 343;

    /// <summary>Higher orders than a rotor of this radius gives, with this margin, hold only noise.</summary>
    private const double MaxRadiusMetres = 0.4, SpareOrders = 6;

    /// <summary>More turns in one fit would average more noise away, but a motor's wow would blur them.</summary>
    private const int MaxTurnsInFit = 4;

    private const int AnglesPerOrder = 16;

    /// <summary>The lowest harmonic of the rate in each share.</summary>
    private static readonly int[] FirstHarmonics = [1, 2, 3, 6];

    /// <summary>The mean of fits to a few turns at a time. Null if the track is shorter than a turn.</summary>
    /// <param name="track">A partial, held at a steady rate.</param>
    /// <param name="rotationHz">That rate.</param>
    /// <param name="isTransfer">Whether the dry partial is divided out, and with it the pitch and the decay.</param>
    public static TurnShape? Of(PartialTrack track, double rotationHz, bool isTransfer)
    {
        double turnSteps = track.RateHz / rotationHz;
        int turns = (int)(track.Count / turnSteps);
        if (turns < 1)
        {
            return null;
        }

        Complex[] gain = isTransfer ? track.Analytic : WithoutPitchAndDecay(track, turnSteps);
        int maxOrder = (int)Math.Min((Wavenumber(track.MixedHz) * MaxRadiusMetres) + SpareOrders, (turnSteps / 2) - 1);
        int fits = (turns + MaxTurnsInFit - 1) / MaxTurnsInFit, turnsInFit = turns / fits;
        double spare = track.Count - (fits * turnsInFit * turnSteps);
        TurnShape[] shapes =
        [
            .. Enumerable.Range(0, fits).Select(fit => OfOrders(
                track.MixedHz,
                Orders(gain, (spare / 2) + (fit * turnsInFit * turnSteps), turnsInFit, turnSteps, maxOrder))),
        ];
        return Mean(shapes);
    }

    /// <param name="frequencyHz">The partial's frequency.</param>
    /// <param name="orders">cₘ for m from −M to M.</param>
    public static TurnShape OfOrders(double frequencyHz, Complex[] orders)
    {
        int maxOrder = orders.Length / 2;
        var gain = new Complex[Series.PowerOfTwoFrom(AnglesPerOrder * orders.Length)];
        double power = 0, moment = 0;
        for (int m = -maxOrder; m <= maxOrder; m++)
        {
            Complex order = orders[m + maxOrder];
            gain[(m + gain.Length) % gain.Length] = order;
            power += order.MagnitudeSquared();
            moment += m * m * order.MagnitudeSquared();
        }

        var transform = new FastFourierTransform(gain.Length);
        transform.Forward(gain);
        double[] levels = [.. gain.Select(value => Decibels.FromAmplitude(value.Magnitude + 1e-15))];
        Complex[] envelope = [.. gain.Select(value => new Complex(value.Magnitude, 0))];
        transform.Forward(envelope);
        double[] powers =
        [
            .. FirstHarmonics.Zip(
                [.. FirstHarmonics.Skip(1), envelope.Length / 2],
                (from, to) => envelope[from..to].Sum(line => line.MagnitudeSquared())),
        ];
        return new TurnShape(
            frequencyHz,
            Decibels.FromPower(power),
            Series.Spread(levels),
            CountLobes(levels),
            [.. powers.Select(part => part / (powers.Sum() + double.Epsilon))],
            Math.Sqrt(2 * moment / (power + double.Epsilon)) / Wavenumber(frequencyHz));
    }

    public static TurnShape Mean(IReadOnlyCollection<TurnShape> shapes) => new(
        shapes.Average(shape => shape.FrequencyHz),
        shapes.Average(shape => shape.LevelDb),
        shapes.Average(shape => shape.AmDepthDb),
        shapes.Average(shape => shape.Lobes),
        [.. FirstHarmonics.Select((_, i) => shapes.Average(shape => shape.Shares[i]))],
        shapes.Average(shape => shape.DopplerRadiusMetres));

    private static double Wavenumber(double hz) => Math.Tau * hz / SoundSpeedMetresPerSecond;

    /// <summary>Over whole turns the orders are orthogonal, so each is a projection.</summary>
    private static Complex[] Orders(Complex[] gain, double from, int turns, double turnSteps, int maxOrder)
    {
        var orders = new Complex[(2 * maxOrder) + 1];
        double to = from + (turns * turnSteps);
        for (int i = (int)from; i < Math.Min(to, gain.Length); i++)
        {
            // The values at the two ends count for as much of their step as lies within the turns.
            double weight = (Math.Min(i + 1, to) - Math.Max(i, from)) / (to - from), angle = Math.Tau * i / turnSteps;
            Complex term = gain[i] * Complex.FromPolarCoordinates(weight, maxOrder * angle);
            Complex step = Complex.FromPolarCoordinates(1, -angle);
            for (int index = 0; index < orders.Length; index++, term *= step)
            {
                orders[index] += term;
            }
        }

        return orders;
    }

    private static Complex[] WithoutPitchAndDecay(PartialTrack track, double turnSteps)
    {
        double offset = track.OffsetOver(Math.Round(turnSteps) / track.RateHz) / track.RateHz;
        double[] trend = Series.Trend(track.LevelsDb(), turnSteps);
        return [.. track.Analytic.Select((value, i) =>
            value * Complex.FromPolarCoordinates(Decibels.ToAmplitude(-trend[i]), -offset * i))];
    }

    /// <summary>Goes once round from the loudest angle, which ends the last lobe.</summary>
    private static int CountLobes(double[] levels)
    {
        int top = Array.IndexOf(levels, levels.Max());
        (int lobes, bool isRising, double extreme) = (0, true, levels[top]);
        for (int i = 1; i <= levels.Length; i++)
        {
            double level = levels[(top + i) % levels.Length];
            if (isRising ? level < extreme - LobeDb : level > extreme + LobeDb)
            {
                (lobes, isRising, extreme) = (lobes + (isRising ? 0 : 1), !isRising, level);
            }

            extreme = isRising ? Math.Max(extreme, level) : Math.Min(extreme, level);
        }

        return lobes;
    }
}
